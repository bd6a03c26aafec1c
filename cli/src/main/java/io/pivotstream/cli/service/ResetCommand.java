package io.pivotstream.cli.service;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.Subcommand;
import io.pivotstream.cli.console.Terminal;
import io.pivotstream.cli.options.GraphOptions;
import io.pivotstream.cli.options.KafkaOptions;
import io.pivotstream.cli.options.ScoreOptions;
import io.pivotstream.cli.options.TopicOptions;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.service.internals.setup.GraphReset;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.kafka.clients.admin.Admin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "reset",
    description = {
      "Delete a stopped graph's state, so that serve rebuilds it from the edges topic.",
      "It asks first. Labels and cluster ids stay, and so do the settings that are not given."
    },
    footer = {
      "  pivotstream reset --bootstrap-servers localhost:9092 --graph places",
      "  pivotstream reset --graph places --budget 256 --yes"
    })
public final class ResetCommand implements Subcommand {
  @Option(names = "--yes", description = "Do not ask. Needed where there is no terminal.")
  boolean yes;

  @Option(
      names = "--accept-loss",
      description = "Go on although retention has deleted changes from the edges topic.")
  boolean acceptLoss;

  @Option(
      names = "--change-settings",
      description = "Take an --input that the records of the edges topic seem to contradict.")
  boolean changeSettings;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "With no broker named, the embedded one that serve left here is started."
              + " Default: ${DEFAULT-VALUE}.")
  Path dataDir = Path.of(BrokerCommand.DEFAULT_DATA_DIR);

  @Mixin TopicOptions layout = new TopicOptions();
  @Mixin GraphOptions graph = new GraphOptions();
  @Mixin ScoreOptions scores = new ScoreOptions();
  @Mixin KafkaOptions kafka = new KafkaOptions();

  @Override
  public void run(Invocation invocation) throws IOException {
    KafkaSettings settings =
        !kafka.namesBroker() && BrokerCommand.hasData(dataDir)
            ? kafka.settings(BrokerCommand.start(invocation, dataDir, 0).port())
            : kafka.settings();
    ServiceConfig config =
        graph
            .applyTo(scores.applyTo(layout.applyTo(kafka.config(settings))))
            .changeSettings(changeSettings)
            .build();
    Terminal terminal = invocation.terminal();
    try (Admin admin = settings.connect()) {
      GraphReset reset = new GraphReset(config, admin);
      if (reset.loss().isPresent() && !acceptLoss) {
        throw new RefusedException(
            reset.loss().get()
                + " Name a topic that has every edge with --edges-topic, or add --accept-loss.");
      }
      announce(reset, settings, terminal);
      confirm(terminal);
      String options = reset.run();
      terminal.notice("Graph \"%s\" is reset, with %s.".formatted(kafka.graph, options));
      terminal.notice("Start its instances. The first run brings the labels up to date.");
    }
  }

  private void announce(GraphReset reset, KafkaSettings settings, Terminal terminal) {
    terminal.notice(
        "Resetting graph \"%s\" at %s deletes these topics, and creates empty ones in their place:"
            .formatted(kafka.graph, settings));
    reset.topicsToDelete().forEach(topic -> terminal.notice("  " + topic));
    terminal.notice(
        "Group \"%s\" will read \"%s\" from its start. All other topics and offsets stay."
            .formatted(reset.group(), reset.edgesTopic()));
    reset.changes().forEach(terminal::notice);
    reset.loss().ifPresent(loss -> terminal.notice("Warning: " + loss));
    reset.warnings().forEach(warning -> terminal.notice("Warning: " + warning));
  }

  private void confirm(Terminal terminal) throws IOException {
    if (yes) {
      return;
    }
    String answer =
        terminal
            .ask("Go on? [y/N] ")
            .orElseThrow(
                () ->
                    new RefusedException(
                        "Nothing was changed, since there is no terminal to ask on. Add --yes."));
    if (!answer.strip().matches("(?i)y(es)?")) {
      throw new RefusedException("Nothing was changed.");
    }
  }
}
