package io.pivotstream.cli.demo;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.Subcommand;
import io.pivotstream.cli.console.RunReport;
import io.pivotstream.cli.console.Terminal;
import io.pivotstream.cli.demo.DemoGraph.Correction;
import io.pivotstream.cli.files.TemporaryService;
import io.pivotstream.cli.options.FallbackSettings;
import io.pivotstream.client.LabelReader;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.files.Score;
import io.pivotstream.schemas.ClusterEvent;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Summary;
import io.pivotstream.service.ServiceConfig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.streams.state.HostInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = {
      "Cluster a generated matcher's scores, change them, and show what moved.",
      "It runs on a temporary embedded broker, and needs no file."
    },
    footer = {"  pivotstream demo", "  pivotstream demo --keep --http 127.0.0.1:8080"})
public final class DemoCommand implements Subcommand {
  private static final long SEED = 1;

  @Option(names = "--keep", description = "Leave the service and its page up until Ctrl-C.")
  boolean keep;

  @Option(
      names = "--http",
      paramLabel = "HOST:PORT",
      description = "Where --keep serves the page. Default: a free port on 127.0.0.1.")
  HostInfo http = new HostInfo("127.0.0.1", 0);

  @Override
  public void run(Invocation invocation) throws Exception {
    Terminal terminal = invocation.terminal();
    String token = FallbackSettings.token(invocation.environment());
    TemporaryService service =
        new TemporaryService(
            invocation,
            config -> {
              config.seed(SEED).weighted(true);
              return keep ? config.http(http).token(token) : config;
            });
    ServiceConfig config = service.config();
    DemoGraph demo = new DemoGraph(new Random(SEED));

    demo.matches().forEach(service.sender()::send);
    Summary first = service.run("first");
    Map<String, String> before = LabelReader.read(config.kafka(), config.topics());
    print(terminal, describeFirstRun(demo, first, before));

    List<Correction> corrections = demo.corrections();
    corrections.forEach(correction -> correction.changes().forEach(service.sender()::send));
    Summary second = service.run("second");
    Map<String, String> after = LabelReader.read(config.kafka(), config.topics());
    List<ClusterEvent> events = eventsOf(second, config);
    print(
        terminal, List.of("", "Then the matcher learned five things, and a second run followed."));
    for (Correction correction : corrections) {
      print(terminal, describe(correction, before, after, events));
    }
    terminal.result(
        "\nThe second run published %,d labels. The others kept their cluster ids.\n"
            .formatted(second.labelsChanged()));

    if (!keep) {
      terminal.result(
          "Next: pivotstream cluster YOUR_FILE --weighted, or pivotstream demo --keep for the page.");
      return;
    }
    invocation.becomeService();
    terminal.result("The page is at " + service.instance().address());
    terminal.result("Kafka is at " + config.kafka().bootstrapServers() + ". Ctrl-C stops both.");
    service.instance().awaitStop();
  }

  private static List<String> describeFirstRun(
      DemoGraph demo, Summary summary, Map<String, String> labels) {
    Score.Pairwise score = Score.pairwise(labels, demo.truth());
    List<String> lines = new ArrayList<>();
    lines.add("");
    lines.add(
        "Shops list %,d pieces of furniture under different titles. A matcher, which is"
            .formatted(Set.copyOf(demo.truth().values()).size()));
    lines.add(
        "sometimes wrong, sent Kafka a score for each pair that it compared. The first run found:");
    lines.add("");
    lines.addAll(RunReport.lines(summary));
    lines.add(
        RunReport.row(
            "Truth",
            "%.1f%% of the pairs put together are right; %.1f%% of the true pairs were found"
                .formatted(100 * score.precision(), 100 * score.recall())));
    lines.add("");
    return lines;
  }

  private static List<String> describe(
      Correction correction,
      Map<String, String> before,
      Map<String, String> after,
      List<ClusterEvent> events) {
    Set<String> titles = new TreeSet<>();
    for (EdgeChange change : correction.changes()) {
      titles.add(change.u());
      titles.add(change.v());
    }
    List<String> lines = new ArrayList<>(List.of("", "  " + correction.story()));
    Set<String> clusters = new HashSet<>();
    for (String title : titles) {
      String from = before.getOrDefault(title, "new");
      String to = after.getOrDefault(title, "gone");
      clusters.add(to);
      if (!Objects.equals(from, to)) {
        lines.add("    %-30s %5s → %s".formatted(title, from, to));
      }
    }
    if (lines.size() == 2) {
      lines.add("    Nothing moves.");
    }
    for (ClusterEvent event : events) {
      if (clusters.contains(event.cluster())) {
        String type = event.type().name().toLowerCase(Locale.ROOT);
        lines.add(
            "    Event: %s %s from %s"
                .formatted(event.cluster(), type, String.join(" and ", event.from())));
      }
    }
    return lines;
  }

  private static List<ClusterEvent> eventsOf(Summary run, ServiceConfig config) {
    List<ClusterEvent> events = new ArrayList<>();
    TopicReader.readToEnd(
        config.kafka(),
        config.topics().events(),
        record -> events.add(Json.read(record.value(), ClusterEvent.class)));
    return events.stream().filter(event -> event.run().equals(run.id())).toList();
  }

  private static void print(Terminal terminal, List<String> lines) throws IOException {
    terminal.result(String.join("\n", lines));
  }
}
