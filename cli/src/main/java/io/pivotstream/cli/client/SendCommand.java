package io.pivotstream.cli.client;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.Subcommand;
import io.pivotstream.cli.console.Progress;
import io.pivotstream.cli.console.RunReport;
import io.pivotstream.cli.console.Terminal;
import io.pivotstream.cli.options.FileOptions;
import io.pivotstream.cli.options.KafkaOptions;
import io.pivotstream.cli.options.ScoreOptions;
import io.pivotstream.client.EdgeSender;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.files.GraphFile;
import io.pivotstream.input.InputFormat;
import io.pivotstream.input.InputSettings;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Operation;
import io.pivotstream.schemas.Topics;
import io.pivotstream.service.internals.setup.StoredGraph;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.apache.kafka.clients.admin.Admin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "send",
    description = {
      "Produce a file's edges or changes to the edges topic.",
      "Scores go with them, read as the graph reads them.",
      "The whole file is checked before anything is sent."
    },
    footer = {
      "  pivotstream send pairs.csv",
      "  pivotstream send withdrawn.csv --remove",
      "  echo '+ Köln Cologne' | pivotstream send -"
    })
public final class SendCommand implements Subcommand {
  @Parameters(paramLabel = "FILE", description = FileOptions.DESCRIPTION)
  Path file = Path.of("-");

  @Option(names = "--remove", description = "Remove an edge list's edges instead of adding them.")
  boolean remove;

  @Mixin ScoreOptions scores = new ScoreOptions();
  @Mixin FileOptions reading = new FileOptions();
  @Mixin KafkaOptions kafka = new KafkaOptions();

  /**
   * Returns once the brokers have acknowledged every row.
   *
   * @param convert gives a message's score from the file's
   */
  public static void send(
      GraphFile graph,
      boolean remove,
      DoubleUnaryOperator convert,
      EdgeSender sender,
      Progress progress) {
    progress.begin("Sending to Kafka", graph.size());
    for (int i = 0; i < graph.size(); i++) {
      Operation op = remove || graph.removes(i) ? Operation.REMOVE : Operation.ADD;
      Double score = Double.isNaN(graph.score(i)) ? null : convert.applyAsDouble(graph.score(i));
      sender.send(new EdgeChange(op, graph.id(graph.u(i)), graph.id(graph.v(i)), score));
      progress.advanceTo(i + 1);
    }
    sender.flush();
    progress.end();
  }

  @Override
  public void run(Invocation invocation) {
    Topics topics = kafka.topics();
    KafkaSettings settings = kafka.settings();
    Optional<StoredGraph> stored;
    try (Admin admin = settings.connect()) {
      stored = kafka.storedGraph(settings, admin);
    } catch (RefusedException | UnavailableException e) {
      // Kafka's trouble may pass and a fault in the file will not, so that is told first.
      read(SentScores.of(scores, null), invocation);
      throw e;
    }
    SentScores sending = SentScores.of(scores, stored.map(StoredGraph::scorePolicy).orElse(null));
    if (stored.isPresent()
        && stored.get().latest().input() == InputFormat.DEBEZIUM
        && stored.get().edgesTopic().equals(topics.edges())) {
      throw new RefusedException(
          "Graph \"%s\" reads Debezium's events from \"%s\". Change the source table instead."
              .formatted(kafka.graph, topics.edges()));
    }
    GraphFile graph = read(sending, invocation);
    if (sending.minScore() != null && graph.isChangeFile()) {
      throw new RefusedException(
          graph.name()
              + ": a change is sent as it stands, so --min-score cannot apply. Give it to serve.");
    }
    if (remove && graph.isChangeFile()) {
      throw new RefusedException(
          graph.name() + ": a change file says for itself what to remove. Leave out --remove.");
    }
    try (Admin admin = settings.connect()) {
      TopicCreator creator = new TopicCreator(admin, null);
      boolean exists = creator.partitions(topics.edges()).isPresent();
      if (kafka.edgesTopic == null && stored.isPresent()) {
        checkThatItReads(stored.get(), topics.edges(), exists, invocation.terminal());
      }
      // Only for a new graph, since a producer may have no rights on the other topics.
      if (!exists) {
        create(creator, kafka.topics(settings, admin), invocation.terminal());
      }
      if (kafka.edgesTopic == null) {
        UnservedGraphWarning.check(admin, kafka.graph, invocation.terminal());
      }
    }

    EdgeSender sender =
        new EdgeSender(
            settings, topics, stored.map(StoredGraph::columns).orElse(InputSettings.USUAL_COLUMNS));
    invocation.open(() -> new Delivery(sender, graph.size(), invocation.terminal()));
    send(graph, remove, sending::convert, sender, invocation.progress());
    String sent = RunReport.count(sender.acknowledged(), "change", "changes");
    invocation
        .terminal()
        .notice("Sent " + sent + " to " + topics.edges() + (remove ? ", as removals." : "."));
    if (sending.converts()) {
      invocation
          .terminal()
          .notice(
              "Their scores were converted from the range %s to %s%s."
                  .formatted(
                      sending.fileRange(),
                      sending.graphRange(),
                      stored.isEmpty()
                          ? ", so the graph must have no --score-range of its own"
                          : ""));
    }
  }

  private GraphFile read(SentScores sending, Invocation invocation) {
    return reading.read(file, sending.use(), sending.minScore(), sending.fileRange(), invocation);
  }

  /**
   * A graph that reads another topic would never see the changes. If this topic exists, another
   * graph may be reading it, so that is only a warning.
   */
  private void checkThatItReads(
      StoredGraph graph, String topic, boolean exists, Terminal terminal) {
    String read = graph.edgesTopic();
    if (read.equals(topic)) {
      return;
    }
    String finding =
        "Graph \"%s\" reads \"%s\", not \"%s\". To send there, add --edges-topic %s."
            .formatted(kafka.graph, read, topic, read);
    if (!exists) {
      throw new RefusedException(finding);
    }
    terminal.notice("Warning: " + finding);
  }

  private void create(TopicCreator creator, Topics topics, Terminal terminal) {
    int partitions = creator.ensurePublic(topics, TopicCreator.DEFAULT_PARTITIONS);
    terminal.notice(
        "Created %s, with %d partitions, and any other topics that graph \"%s\" lacked."
            .formatted(topics.edges(), partitions, kafka.graph));
  }

  /** Says so if a failure or a signal has left the file partly sent. */
  private record Delivery(EdgeSender sender, int total, Terminal terminal)
      implements AutoCloseable {
    @Override
    public void close() {
      try {
        sender.close();
      } finally {
        if (sender.acknowledged() > 0 && sender.acknowledged() < total) {
          terminal.notice(
              "Only %,d of %,d changes were acknowledged. Unless the graph has --edges set or keyed, sending the file again counts those twice."
                  .formatted(sender.acknowledged(), total));
        }
      }
    }
  }
}
