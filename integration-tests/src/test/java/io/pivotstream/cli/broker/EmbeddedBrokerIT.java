package io.pivotstream.cli.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.client.EdgeSender;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Topics;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.TestBroker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedBrokerIT {
  @TempDir Path temp;

  @Test
  void refusesAPathThatKafkaWouldTakeForTwo() {
    assertThatThrownBy(() -> EmbeddedBroker.start(temp.resolve("one,two"), 0))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("comma");
  }

  @Test
  void guardsItsPortAndDirectoryAndKeepsItsDataOverARestart() {
    Path directory = temp.resolve("with a space").resolve("broker");
    Topics topics = Topics.of("kept");
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory, 0);
        Admin admin = broker.kafka().connect()) {
      new TopicCreator(admin, null).ensurePublic(topics, 2);
      try (EdgeSender sender = new EdgeSender(broker.kafka(), topics)) {
        sender.send(EdgeChange.add("a", "b"));
      }

      assertThatThrownBy(() -> EmbeddedBroker.start(directory, 0))
          .isInstanceOf(RefusedException.class)
          .hasMessageContainingAll(directory.toString(), "in use", "--data-dir");
      // That refusal must not have dropped the lock that keeps other processes out.
      Object[] rival = {
        Launched.PIVOTSTREAM,
        "broker",
        "--port",
        Launched.freePort(),
        "--data-dir",
        directory.getParent()
      };
      assertThat(Launched.run(temp, Map.of(), rival).failedWith(2)).contains("another broker");
      assertThatThrownBy(() -> EmbeddedBroker.start(temp.resolve("other"), broker.port()))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("port " + broker.port());
    }

    try (EmbeddedBroker broker =
        EmbeddedBroker.start(directory, 0, TestBroker.requiringSasl(Map.of("reader", "right")))) {
      List<EdgeChange> read = new ArrayList<>();
      TopicReader.readToEnd(
          KafkaSettings.of(TestBroker.signingIn(broker, "reader", "right")),
          topics.edges(),
          record -> read.add(Json.read(record.value(), EdgeChange.class)));
      assertThat(read).containsExactly(EdgeChange.add("a", "b"));

      KafkaSettings wrong = KafkaSettings.of(TestBroker.signingIn(broker, "reader", "mistyped"));
      assertThatThrownBy(wrong::connect)
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("credentials")
          .hasMessageNotContaining("mistyped");
    }
  }
}
