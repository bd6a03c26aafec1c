package io.pivotstream.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.RunRequester;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.UpdateAudit;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.utils.Utils;

/**
 * Faults against one graph, each with a run that has to get through it.
 *
 * <p>Some phases last only milliseconds. So when the coordinator logs the phase that is aimed at,
 * it is stopped with SIGSTOP and its log is read again. If it has moved on, it is let go and
 * another run is tried. Otherwise the fault strikes while it is still held.
 */
final class Series implements AutoCloseable {
  private static final int TRIES = 16;
  private static final int MOST_RUNS_TO_COMPACT = 100;

  private final Cluster cluster;
  private final Signals signals;
  private final LiveGraph graph;
  private final Ranking ranking;
  private final boolean continuous;
  private final Random random;
  private final Fleet fleet;
  private final BrokerRoles roles;
  private final List<String> commands = new ArrayList<>();
  private Traffic traffic;
  private CompletableFuture<Summary> run = CompletableFuture.completedFuture(null);

  Series(Path directory, Cluster cluster, Signals signals, long seed, List<Object> options) {
    this.cluster = cluster;
    this.signals = signals;
    this.graph = new LiveGraph(cluster.kafka(), "seed-" + seed, directory, config -> config);
    this.continuous = options.contains("--continuous");
    // At the larger budget every cost is exact, and at the smaller vertices turn interesting.
    this.ranking = new Ranking(seed, new Budget(continuous && (seed & 2) == 0 ? 128 : 5), 1);
    this.random = new Random(seed);
    List<Object> all = new ArrayList<>(List.of("--seed", seed, "--budget", ranking.budget()));
    all.addAll(options);
    this.fleet = new Fleet(directory, cluster, graph, all);
    this.roles = new BrokerRoles(graph, cluster);
  }

  /** Two instances race to create the graph. */
  void start() throws IOException {
    fleet.launch();
    fleet.launch();
    fleet.await("both are ready", () -> fleet.nodes().stream().allMatch(n -> n.hasLogged("Ready")));
    roles.checkReplication();
    traffic = new Traffic(graph, ranking.seed(), continuous);
    traffic.burst();
  }

  /** Returns the moment at which the fault did strike, once its run has a summary. */
  Moment inject(Fault fault, Moment aim) throws IOException {
    settle();
    OldDirectory old = fault == Fault.OLD_DIRECTORY ? leaveDirectory() : null;
    List<Node> serving = fleet.nodes();
    Node newcomer =
        switch (fault) {
          case ADD_INSTANCE -> holdBeforeJoining(fleet.launch());
          case OLD_DIRECTORY -> holdBeforeJoining(fleet.launch(old.path));
          default -> null;
        };
    Node coordinator;
    Moment moment;
    for (int tries = 1; ; tries++) {
      if (aim != Moment.UPDATE || tries == 1) {
        traffic.burst();
      }
      coordinator =
          switch (aim) {
            case INGEST -> holdIngest(serving);
            case UPDATE -> holdUpdate(serving);
            default -> holdRun(serving, aim, tries);
          };
      moment = confirm(aim, coordinator);
      if (moment == aim || tries == TRIES) {
        break;
      }
      serving.forEach(this::resume);
      awaitSummary();
    }
    if (continuous && (aim == Moment.INGEST || aim == Moment.UPDATE)) {
      run = CompletableFuture.supplyAsync(this::nextUpdate);
    } else if (aim == Moment.INGEST) {
      request(anyMethod());
    }
    strike(
        fault,
        coordinator,
        serving.get(serving.size() - 1 - serving.indexOf(coordinator)),
        newcomer);
    awaitSummary();
    if (old != null) {
      old.restoreRetention();
      traffic.setPaused(false);
    }
    return moment;
  }

  /**
   * Stops everything cleanly and audits the topics. Then it deletes them, to keep restarts quick.
   */
  Tally finish() throws InterruptedException {
    settle();
    traffic.end();
    request(Method.PIVOT);
    awaitSummary();
    fleet.nodes().forEach(fleet::terminate);
    int succeeded = continuous ? auditUpdates() : new Audit(graph, ranking).check(commands);
    String labels = graph.topics().labels();
    Tally tally =
        new Tally(
            commands.size(),
            succeeded,
            graph.records(graph.topics().edges()).size(),
            graph.countWithAborted(labels) - graph.records(labels).size());
    KafkaFailures.await("delete the topics", graph.admin().deleteTopics(roles.topics()).all());
    return tally;
  }

  /** {@code abortedLabels} reached the broker in a run that was then broken off. */
  record Tally(int runs, int succeeded, int records, long abortedLabels) {
    Tally plus(Tally other) {
      return new Tally(
          runs + other.runs,
          succeeded + other.succeeded,
          records + other.records,
          abortedLabels + other.abortedLabels);
    }
  }

  @Override
  public void close() {
    if (traffic != null) {
      traffic.close();
    }
    fleet.close();
    graph.close();
  }

  private int auditUpdates() {
    List<String> ids = new UpdateAudit(graph, true).check().stream().map(Summary::id).toList();
    assertThat(ids).filteredOn(id -> !id.startsWith("live-")).isEqualTo(commands);
    System.err.printf("%d updates were audited%n", ids.size() - commands.size());
    return commands.size();
  }

  /** With no command, which would gather the graph again and so hide what the fault did. */
  private Summary nextUpdate() {
    traffic.drip();
    return await()
        .atMost(Fleet.TIMEOUT)
        .ignoreExceptions()
        .until(graph::awaitUpdate, Objects::nonNull);
  }

  private Node holdUpdate(List<Node> serving) {
    serving.forEach(Node::forgetLog);
    fleet.await(
        "an update is made",
        Duration.ofMillis(1),
        () -> firstToLog(serving, "Updating").isPresent());
    Node coordinator = firstToLog(serving, "Updating").orElseThrow();
    hold(coordinator);
    return coordinator;
  }

  private void settle() {
    fleet.await("the brokers are in sync", Duration.ofMillis(250), roles::rebalance);
    fleet.settle();
  }

  /** With only one instance serving, {@code other} is the coordinator too. */
  private void strike(Fault fault, Node coordinator, Node other, Node newcomer) throws IOException {
    switch (fault) {
      case KILL_COORDINATOR -> kill(coordinator, other, false);
      case KILL_OTHER -> kill(other, coordinator, false);
      case WIPE_STATE -> {
        boolean first = random.nextBoolean();
        kill(first ? coordinator : other, first ? other : coordinator, true);
      }
      case PAUSE_COORDINATOR -> pause(coordinator, other, true);
      case PAUSE_OTHER -> pause(other, coordinator, false);
      case ADD_INSTANCE -> {
        admit(newcomer);
        fleet.terminate(fleet.nodes().get(random.nextInt(3)));
      }
      case OLD_DIRECTORY -> {
        admit(newcomer);
        fleet.terminate(coordinator); // So every store of the old directory is put to use.
        runAfter(traffic::burst);
        fleet.launch(coordinator.dataDir);
      }
      default ->
          killBroker(roles.victimOf(fault, random.nextBoolean() ? coordinator : other, random));
    }
  }

  private void admit(Node newcomer) {
    resume(newcomer);
    fleet.await("the new instance joins", () -> fleet.isMember(newcomer));
    fleet.nodes().forEach(this::resume);
    awaitSummary();
    fleet.settle();
  }

  /** The broker comes back at once, or only when the others have carried the run through. */
  private void killBroker(int id) {
    cluster.broker(id).kill();
    fleet.nodes().forEach(this::resume);
    if (cluster.size() > 1 && random.nextBoolean()) {
      awaitSummary();
    }
    cluster.broker(id).start();
    cluster.awaitBrokers();
  }

  /**
   * Stops an instance cleanly, and has the other work on until Kafka has deleted tombstones that
   * the first has not seen. A run after a drip leaves tails on the pages, and one after a burst
   * merges the tails and deletes their keys. The trickle could write those keys again, so it is
   * paused until the fault is over.
   */
  private OldDirectory leaveDirectory() throws IOException {
    traffic.setPaused(true);
    runAfter(traffic::burst);
    runAfter(traffic::drip);
    Node leaver = fleet.nodes().get(random.nextInt(2));
    fleet.terminate(leaver);
    runAfter(traffic::burst);

    OldDirectory old = new OldDirectory(leaver.dataDir, graph, roles.changelogs());
    old.startCompaction();
    for (int runs = 0; runs == 0 || !old.hasMissedTombstones(); runs++) {
      assertThat(runs).as("runs until tombstones are deleted").isLessThan(MOST_RUNS_TO_COMPACT);
      runAfter(traffic::burst);
    }
    old.stopCompaction();
    return old;
  }

  private void runAfter(Runnable changes) {
    changes.run();
    request(anyMethod());
    awaitSummary();
  }

  /** The victim comes back at once, or only when the survivor has finished the run alone. */
  private void kill(Node victim, Node survivor, boolean wipe) throws IOException {
    fleet.kill(victim);
    resume(survivor);
    if (wipe) {
      Utils.delete(victim.dataDir.toFile());
    } else if (random.nextBoolean()) {
      awaitSummary();
    }
    fleet.launch(victim.dataDir);
  }

  /** The victim wakes as a zombie, in the midst of the run or after it. */
  private void pause(Node victim, Node survivor, boolean coordinates) {
    hold(victim);
    survivor.forgetLog();
    resume(survivor);
    fleet.await("the paused instance is expelled", () -> !fleet.isMember(victim));
    if (coordinates) {
      fleet.await("it is fenced", () -> survivor.hasLogged("This instance is the coordinator"));
    }
    if (random.nextBoolean()) {
      awaitSummary();
    }
    resume(victim);
  }

  /** An instance that is about to join, since starting one takes longer than any phase. */
  private Node holdBeforeJoining(Node node) {
    fleet.await("a new instance starts", Duration.ofMillis(2), () -> node.hasLogged("Listening"));
    hold(node);
    return node;
  }

  private Moment confirm(Moment aim, Node coordinator) {
    if (aim == Moment.INGEST) {
      return fleet.lag() > 0 ? aim : Moment.ELSEWHERE;
    }
    Moment logged = coordinator.moment();
    boolean open =
        switch (logged) {
          case PUBLISH -> fleet.hasUncommitted(graph.topics().labels());
          case UPDATE -> fleet.hasUncommitted(graph.names().memory());
          default -> true;
        };
    return open ? logged : Moment.ELSEWHERE;
  }

  private Node holdIngest(List<Node> serving) {
    LockSupport.parkNanos(random.nextLong(Duration.ofMillis(150).toNanos())); // Varies the aim.
    serving.forEach(this::hold);
    return serving.stream().filter(fleet::coordinates).findAny().orElse(serving.get(0));
  }

  private Node holdRun(List<Node> serving, Moment aim, int tries) {
    String cue = aim.cues.get(0);
    long delay =
        random.nextLong(
            Duration.ofMillis(aim == Moment.CUT ? 400 : aim == Moment.GATHER ? 20 : 1).toNanos());
    serving.forEach(Node::forgetLog);
    request(anyMethod());
    fleet.await(
        "the run logs " + cue,
        Duration.ofMillis(1),
        () -> run.isDone() || firstToLog(serving, cue).isPresent());
    LockSupport.parkNanos(delay >> (2 * (tries - 1))); // Varies the aim, less after each miss.
    Node coordinator = firstToLog(serving, cue).orElse(serving.get(0));
    hold(coordinator);
    return coordinator;
  }

  private static Optional<Node> firstToLog(List<Node> nodes, String cue) {
    return nodes.stream().filter(node -> node.hasLogged(cue)).findFirst();
  }

  private Method anyMethod() {
    return random.nextInt(3) == 0 ? Method.REFINED : Method.PIVOT;
  }

  /** Asks twice under one id, as a client that retries would. */
  private void request(Method method) {
    Command command = new Command("run-" + commands.size(), method, Effort.LOW, false);
    commands.add(command.id());
    var sentBefore = graph.endOffsets(graph.topics().edges());
    RunRequester requester = new RunRequester(graph.kafka(), graph.topics());
    run =
        CompletableFuture.supplyAsync(
            () -> {
              Summary summary = requester.request(command, Fleet.TIMEOUT);
              assertThat(requester.request(command, Fleet.TIMEOUT)).isEqualTo(summary);
              if (summary.status() == Summary.Status.SUCCEEDED) {
                sentBefore.forEach(
                    (partition, end) ->
                        assertThat(summary.offsets().get(partition.partition()))
                            .isGreaterThanOrEqualTo(end));
              }
              return summary;
            });
  }

  private void awaitSummary() {
    fleet.await("the run has a summary", run::isDone);
    run.join();
  }

  private void hold(Node node) {
    signals.send("STOP", node.launched().process());
  }

  private void resume(Node node) {
    signals.send("CONT", node.launched().process());
  }
}
