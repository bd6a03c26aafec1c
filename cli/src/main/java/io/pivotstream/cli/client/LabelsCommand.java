package io.pivotstream.cli.client;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.Subcommand;
import io.pivotstream.cli.console.LabelOutput;
import io.pivotstream.cli.options.KafkaOptions;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.LabelReader;
import io.pivotstream.files.LabelWriter;
import io.pivotstream.schemas.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "labels",
    description = "Print the current labels.",
    footer = {"  pivotstream labels", "  pivotstream labels --graph places --out labels.jsonl"})
public final class LabelsCommand implements Subcommand {
  @Option(names = "--out", paramLabel = "FILE", description = LabelOutput.DESCRIPTION)
  public @Nullable Path out;

  @Mixin public KafkaOptions kafka = new KafkaOptions();

  @Override
  public void run(Invocation invocation) throws IOException {
    kafka.checkNames();
    LabelOutput output = new LabelOutput(invocation, out);
    invocation.progress().beginOnTerminal("Reading the labels");
    KafkaSettings settings = kafka.settings();
    Topics topics;
    try (Admin admin = settings.connect()) {
      topics = kafka.topics(settings, admin);
    }
    List<Map.Entry<String, String>> labels =
        new ArrayList<>(LabelReader.read(settings, topics).entrySet());
    labels.sort(Map.Entry.comparingByKey(LabelOutput.ID_ORDER));
    invocation.progress().close();

    LabelWriter writer = output.writer(false);
    for (Map.Entry<String, String> label : labels) {
      writer.write(label.getKey(), label.getValue());
    }
    writer.finish();
    output.commit();
    if (labels.isEmpty()) {
      invocation.terminal().notice("There are no labels. A run makes them: pivotstream recluster");
    }
  }
}
