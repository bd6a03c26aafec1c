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
import io.pivotstream.tuning.Pairwise;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.LongAdder;
import org.apache.kafka.streams.state.HostInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = {
      "Cluster a generated matcher's scores, change them, and show the labels follow.",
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
    DemoGraph demo = new DemoGraph(new Random(SEED));
    TemporaryService service =
        new TemporaryService(
            invocation,
            config -> {
              config.seed(SEED).weighted(true).continuous(true);
              return keep ? config.http(http).token(token) : config;
            },
            demo.matches());
    ServiceConfig config = service.config();
    DemoClient client = new DemoClient(service.instance().address(), config.token());

    invocation.progress().begin("Clustering");
    client.sendAndWait(List.of());
    Summary first = client.lastUpdate();
    Map<String, String> before = LabelReader.read(config.kafka(), config.topics());
    invocation.progress().end();
    print(terminal, describeFirstRun(demo, first, before));

    print(
        terminal,
        List.of(
            "",
            "Then the matcher learned five things. No run was asked for: the labels followed."));
    long firstLabels = count(config.topics().labels(), config);
    for (Correction correction : demo.corrections()) {
      int earlierEvents = events(config).size();
      long start = System.nanoTime();
      client.sendAndWait(correction.changes());
      long millis = Duration.ofNanos(System.nanoTime() - start).toMillis();
      Map<String, String> after = LabelReader.read(config.kafka(), config.topics());
      List<ClusterEvent> events = events(config).stream().skip(earlierEvents).toList();
      print(terminal, describe(correction, millis, before, after, events));
      before = after;
    }
    long published = count(config.topics().labels(), config) - firstLabels;
    terminal.result(
        "\nThe updates published %,d labels. The others kept their cluster ids.\n"
            .formatted(published));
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
    Pairwise score = Score.pairwise(labels, demo.truth());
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
      long millis,
      Map<String, String> before,
      Map<String, String> after,
      List<ClusterEvent> events) {
    Set<String> titles = new TreeSet<>();
    for (EdgeChange change : correction.changes()) {
      titles.add(change.u());
      titles.add(change.v());
    }
    List<String> lines =
        new ArrayList<>(List.of("", "  %s (%,d ms)".formatted(correction.story(), millis)));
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

  private static List<ClusterEvent> events(ServiceConfig config) {
    List<ClusterEvent> events = new ArrayList<>();
    TopicReader.readToEnd(
        config.kafka(),
        config.topics().events(),
        record -> events.add(Json.read(record.value(), ClusterEvent.class)));
    return events;
  }

  private static long count(String topic, ServiceConfig config) {
    LongAdder records = new LongAdder();
    TopicReader.readToEnd(config.kafka(), topic, record -> records.increment());
    return records.sum();
  }

  private static void print(Terminal terminal, List<String> lines) throws IOException {
    terminal.result(String.join("\n", lines));
  }
}
