package io.pivotstream.cli.client;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.Subcommand;
import io.pivotstream.cli.console.RunReport;
import io.pivotstream.cli.options.KafkaOptions;
import io.pivotstream.cli.options.RunOptions;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.RunRequester;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Summary;
import io.pivotstream.schemas.Topics;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "recluster",
    description = "Ask the service for a run, and print its summary as JSON.",
    footer = {
      "  pivotstream recluster",
      "  pivotstream recluster --graph places --id nightly-7 --effort high --fresh"
    })
public final class ReclusterCommand implements Subcommand {
  @Option(
      names = "--id",
      paramLabel = "ID",
      description =
          "Names the run. An id that has run gives its summary again. Default: a new one.")
  @Nullable String id;

  @Option(
      names = "--fresh",
      description = "Solve from nothing instead of from the current labels. Ids are still matched.")
  public boolean fresh;

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      description = "How long to wait for the summary. Default: 10m.")
  Duration timeout = Duration.ofMinutes(10);

  @Mixin public RunOptions run = new RunOptions();
  @Mixin public KafkaOptions kafka = new KafkaOptions();

  @Override
  public void run(Invocation invocation) throws IOException {
    Command command = command();
    kafka.checkNames();
    KafkaSettings settings = kafka.settings();
    Topics topics;
    try (Admin admin = settings.connect()) {
      topics = kafka.topics(settings, admin);
      if (kafka.controlTopic == null) {
        UnservedGraphWarning.check(admin, kafka.graph, invocation.terminal());
      }
    }
    RunRequester requester = new RunRequester(settings, topics);
    invocation.progress().beginOnTerminal("Waiting for the run");
    Summary summary = requester.request(command, timeout);
    invocation.progress().close();
    invocation.terminal().result(new String(Json.write(summary), StandardCharsets.UTF_8));
    RunReport.requireSuccess(summary);
    RunReport.notes(summary).forEach(invocation.terminal()::notice);
  }

  private Command command() {
    run.options(); // Refuses a bad value under its option's name.
    try {
      return new Command(
          id, run.method, run.effort, fresh, run.threshold, run.missing, run.distinctSources);
    } catch (IllegalArgumentException e) {
      throw new RefusedException("--id cannot name a run: " + e.getMessage() + ".", e);
    }
  }
}
