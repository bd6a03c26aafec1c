package io.pivotstream.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.cli.InThisJvm;
import io.pivotstream.service.TopicRole;
import io.pivotstream.service.internals.setup.GraphSetup;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.TopicEdits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SendCommandIT {
  @Test
  void itSaysSoWhenTheGraphReadsAnotherTopic(@TempDir Path temp) throws IOException {
    Path edges = Files.writeString(temp.resolve("edges.txt"), "1 2\n");
    try (LiveGraph graph = new LiveGraph(temp, config -> config.partitions(1))) {
      String other = graph.name() + "-matches";
      new GraphSetup(graph.config("a").topic(TopicRole.EDGES, other).build(), graph.admin()).open();
      Object[] send = {
        "send", edges, "--graph", graph.name(), "--bootstrap-servers", graph.kafka()
      };

      assertThat(InThisJvm.run(send).failedWith(2)).contains("add --edges-topic " + other);

      new TopicEdits(graph).create(graph.topics().edges(), 1, Map.of());
      assertThat(InThisJvm.run(send).succeeded().err())
          .containsSubsequence("Warning", "add --edges-topic " + other, "Sent");
    }
  }
}
