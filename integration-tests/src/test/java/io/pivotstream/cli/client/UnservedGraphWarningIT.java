package io.pivotstream.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.cli.InThisJvm;
import io.pivotstream.service.Instance;
import io.pivotstream.testing.LiveGraph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnservedGraphWarningIT {
  @Test
  void sendSaysSoOnceTheLastInstanceHasStopped(@TempDir Path temp) throws IOException {
    Path edges = Files.writeString(temp.resolve("edges.txt"), "1 2\n");
    try (LiveGraph graph = new LiveGraph(temp, config -> config.partitions(1))) {
      Object[] send = {
        "send", edges, "--graph", graph.name(), "--bootstrap-servers", graph.kafka()
      };
      Instance instance = graph.start("a");
      assertThat(InThisJvm.run(send).succeeded().err()).doesNotContain("No instance");

      instance.close();

      assertThat(InThisJvm.run(send).succeeded().err()).contains("No instance is serving", "Sent");
    }
  }
}
