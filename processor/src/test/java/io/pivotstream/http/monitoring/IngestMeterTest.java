package io.pivotstream.http.monitoring;

import static org.awaitility.Awaitility.await;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.schemas.Topics;
import io.pivotstream.topology.InternalNames;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;

class IngestMeterTest {
  @Test
  void theLagIsGivenUpOnWhenKafkaDoesNotAnswer() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      KafkaSettings kafka = KafkaSettings.of("127.0.0.1:" + silent.getLocalPort());
      Map<String, Object> endless = kafka.admin();
      endless.put("default.api.timeout.ms", Integer.MAX_VALUE);
      Admin admin = Admin.create(endless);
      GraphAdmin graphAdmin =
          new GraphAdmin(
              kafka, admin, Topics.of("g"), InternalNames.of("g"), null, "", Map.of(), null);
      try (IngestMeter meter = new IngestMeter(graphAdmin)) {
        await().atMost(Duration.ofMinutes(2)).until(meter::read, Optional::isEmpty);
      } finally {
        admin.close(Duration.ZERO);
      }
    }
  }
}
