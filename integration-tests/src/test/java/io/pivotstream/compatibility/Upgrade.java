package io.pivotstream.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.Hex;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.SequentialPivot;
import io.pivotstream.testing.TopicEdits;
import io.pivotstream.topology.EdgeSemantics;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/** Takes one graph from a release to this build and back, and checks a run after every step. */
final class Upgrade implements AutoCloseable {
  private static final Ranking RANKING = new Ranking(11, new Budget(4), 1);

  private final LiveGraph graph;
  private final EdgeSemantics semantics;
  private final MixedGroup group;
  private SteadyProducer producer;
  private Map<String, String> labels = Map.of();
  private int spareDirectories;

  Upgrade(Path directory, Build release, EdgeSemantics semantics) {
    this.graph = new LiveGraph(directory, config -> config);
    this.semantics = semantics;
    String options =
        "--partitions 2 --seed %d --budget %s --edges %s"
            .formatted(RANKING.seed(), RANKING.budget(), semantics.name().toLowerCase(Locale.ROOT));
    this.group = new MixedGroup(directory, graph, release, List.of((Object[]) options.split(" ")));
  }

  void startOnTheRelease() throws Exception {
    group.startReleased("a");
    group.startReleased("b");
    group.settle();
    producer = new SteadyProducer(graph, semantics);
    producer.burst();
    check("the release alone");
  }

  void replaceEachInstance() throws Exception {
    String first = group.coordinator();
    String second = otherThan(first);
    restart(first, false);
    Summary run = checkSideBySide("this build coordinates", false);
    awaitKnownTo(second, run);
    restart(second, false);
    check("this build alone");
  }

  void rollOneInstanceBack() throws Exception {
    restart(group.coordinator(), true);
    checkSideBySide("the release coordinates", true);
  }

  void restoreFromKafkaAlone() throws Exception {
    producer.endTrickle();
    leaveChangesUnfolded();
    group.names().forEach(group::stop);
    // With these gone, the graph can come from nowhere but the changelogs.
    new TopicEdits(graph).expireAll(graph.topics().edges());
    group.startCurrent("restored");
    group.settle();
    check("this build restored");
  }

  void rollBackFromKafkaAlone() throws Exception {
    leaveChangesUnfolded();
    group.stop("restored");
    group.startReleased("returned");
    group.settle();
    check("the release restored");
  }

  @Override
  public void close() {
    if (producer != null) {
      producer.close();
    }
    group.close();
    graph.close();
  }

  /** On the same data directory. */
  private void restart(String name, boolean asReleased) throws Exception {
    leaveChangesUnfolded();
    group.stop(name);
    if (asReleased) {
      group.startReleased(name);
    } else {
      group.startCurrent(name);
    }
    group.settle();
  }

  /**
   * Streams places the control task by the ids that it keeps in the data directories, so it tends
   * to stay with a directory. If it has not, new directories draw new ids until it is where wanted.
   */
  private Summary checkSideBySide(String step, boolean releaseCoordinates) throws Exception {
    while (group.isReleased(group.coordinator()) != releaseCoordinates) {
      assertThat(++spareDirectories).as("attempts until %s", step).isLessThan(100);
      group.names().stream().filter(name -> !group.isReleased(name)).forEach(group::stop);
      group.startCurrent("spare" + spareDirectories);
      group.settle();
    }
    Summary run = check(step);
    assertThat(group.isReleased(group.coordinator())).as(step).isEqualTo(releaseCoordinates);
    return run;
  }

  private Summary check(String step) throws Exception {
    String what = semantics + ", " + step;
    Summary run = graph.request(new Command(null, Method.PIVOT, null, false));
    group.checkNoneHasFailed();
    assertThat(run.status()).as("%s: %s", what, run.error()).isEqualTo(Summary.Status.SUCCEEDED);
    List<EdgeChange> expected = producer.graphAt(run);
    Map<String, String> before = labels;
    labels = graph.labels();

    assertThat(run.edges()).as("%s: edges", what).isEqualTo(expected.size());
    assertThat(run.sketchedVertices()).as("%s: sketched vertices", what).isPositive();
    assertThat(Changes.clusters(labels).equals(SequentialPivot.cluster(expected, RANKING)))
        .as("%s: the clusters are the oracle's", what)
        .isTrue();
    // A coordinator that could not read what the last run left would write every label again.
    Set<String> changed = new HashSet<>(before.keySet());
    changed.addAll(labels.keySet());
    changed.removeIf(vertex -> Objects.equals(before.get(vertex), labels.get(vertex)));
    assertThat(run.labelsChanged()).as("%s: labels written", what).isEqualTo(changed.size());
    if (!before.isEmpty()) {
      assertThat(changed).as("%s: labels changed", what).hasSizeLessThan(labels.size());
    }
    return run;
  }

  /** Sends a burst, and waits until it is committed, with part of it in the inboxes. */
  private void leaveChangesUnfolded() {
    producer.burst();
    Map<TopicPartition, Long> ends = graph.endOffsets(graph.topics().edges());
    group.await(
        "the burst is read",
        () -> {
          var read = graph.committedOffsets();
          return ends.keySet().stream().allMatch(one -> read.get(one).offset() >= ends.get(one));
        });
    group.await("an inbox holds a batch", this::anInboxHoldsABatch);
  }

  /** A batch is the only large value in that store. */
  private boolean anInboxHoldsABatch() {
    Map<String, Integer> sizes = new HashMap<>();
    for (var record : graph.records(graph.group() + "-pivotstream-inbox-changelog")) {
      sizes.put(record.partition() + " " + Hex.of(record.key()), record.serializedValueSize());
    }
    return sizes.values().stream().anyMatch(size -> size > 1_000);
  }

  private void awaitKnownTo(String released, Summary run) {
    HttpClient http = HttpClient.newHttpClient();
    HttpRequest request =
        HttpRequest.newBuilder(group.addressOfReleased(released).resolve("/v1/runs/" + run.id()))
            .build();
    group.await(
        "the release reads this build's summary",
        () ->
            http.send(request, HttpResponse.BodyHandlers.ofString()).body().contains("succeeded"));
  }

  private String otherThan(String name) {
    return group.names().stream().filter(other -> !other.equals(name)).findFirst().orElseThrow();
  }
}
