package io.pivotstream.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.client.RuleClient;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Label;
import io.pivotstream.schemas.Rule;
import io.pivotstream.schemas.Summary;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's kcat commands, changing only the broker's address and the graph's name. */
class KcatIT {
  private static final Pattern SHELL_BLOCK = Pattern.compile("(?s)```sh\n(.*?)```");

  @Test
  void kcatAloneSendsEdgesStartsARunAndReadsLabels(@TempDir Path directory) throws Exception {
    Tools.find("kcat");
    try (LiveGraph graph = new LiveGraph(directory, config -> config)) {
      graph.start("a");

      List<String> outputs =
          SHELL_BLOCK
              .matcher(Files.readString(Path.of("../docs/topics.md")))
              .results()
              .map(block -> block.group(1))
              .filter(script -> script.contains("kcat"))
              .map(script -> script.replace("localhost:9092", graph.kafka().bootstrapServers()))
              .map(script -> script.replace("pivotstream.", graph.name() + "."))
              .map(script -> Launched.run(directory, Map.of(), "sh", "-ec", script))
              .map(outcome -> outcome.succeeded().out())
              .toList();

      assertThat(outputs).hasSize(4);
      Summary summary = Json.read(outputs.get(1).getBytes(UTF_8), Summary.class);
      assertThat(summary.id()).isEqualTo("first");
      assertThat(summary.edges()).isEqualTo(4);
      Map<String, String> labels = new HashMap<>();
      for (String line : outputs.get(2).lines().toList()) {
        String[] fields = line.split("\t", -1);
        labels.put(fields[0], Json.read(fields[1].getBytes(UTF_8), Label.class).cluster());
      }
      assertThat(Changes.clusters(labels))
          .containsExactlyInAnyOrder(Set.of("ann", "anne", "annie"), Set.of("bo", "bob"));
      assertThat(new RuleClient(graph.kafka(), graph.name()).read())
          .isEqualTo(Map.of("r1", Rule.different("ann", "anne").withNote("Sisters")));
    }
  }
}
