package io.pivotstream.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.pivotstream.input.InputFormat;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.TaskMetrics;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** Removals that remove nothing, and records whose order nothing keeps, are counted and told. */
class SetAnomaliesIT {
  @TempDir Path directory;

  @Test
  void eachAnomalyIsInTheSummaryAndTheMetricsAndIsLoggedOnce() throws Exception {
    Logger logger = (Logger) LoggerFactory.getLogger(TaskMetrics.class);
    ListAppender<ILoggingEvent> log = new ListAppender<>();
    log.start();
    logger.addAppender(log);
    logger.setLevel(Level.WARN);
    try (LiveGraph graph =
        new LiveGraph(
            directory,
            config ->
                config
                    .partitions(2)
                    .edges(EdgeSemantics.SET)
                    .input(InputFormat.DEBEZIUM)
                    .columns(List.of("l", "r")))) {
      Instance first = graph.start("a");
      send(graph, 0, "5", "{'op':'c','after':{'l':5,'r':6}}");
      send(graph, 0, "5", "{'op':'d','before':{'l':5,'r':0}}");
      send(graph, 0, null, "{'op':'c','after':{'l':7,'r':8}}");
      send(graph, 1, null, "{'op':'d','before':{'l':7,'r':8}}");
      send(graph, 1, null, "{'op':'c','after':{'l':1,'r':2}}");
      send(graph, 1, "1", "{'op':'d','before':{'l':2,'r':1}}");
      send(graph, 1, null, "{'op':'t'}");
      send(graph, 1, null, "{'op':'t'}");

      Summary.Anomalies anomalies = graph.run(Method.PIVOT).anomalies();

      assertThat(anomalies).isEqualTo(new Summary.Anomalies(0, 0, 0, 0, 2, 0, 2, 3, List.of()));
      try (InputStream metrics = first.address().resolve("/metrics").toURL().openStream()) {
        assertThat(new String(metrics.readAllBytes(), UTF_8))
            .containsPattern("pivotstream_unmatched_removals_total\\{.*} 2.0")
            .containsPattern("pivotstream_unkeyed_records_total\\{.*} 3.0");
      }
      assertThat(log.list)
          .extracting(ILoggingEvent::getFormattedMessage)
          .filteredOn(line -> line.contains(graph.topics().edges()))
          .satisfiesExactlyInAnyOrder(
              line -> assertThat(line).contains("which is not there", "REPLICA IDENTITY FULL"),
              line -> assertThat(line).contains("has no key", "sorted order"),
              line -> assertThat(line).contains("was rejected", "truncate"));

      first.close();
      graph.start("b");
      assertThat(graph.run(Method.PIVOT).anomalies()).isEqualTo(anomalies);
    } finally {
      logger.detachAppender(log);
      logger.setLevel(null);
    }
  }

  private static void send(LiveGraph graph, int partition, String key, String event) {
    try (var producer = graph.producer(Map.of())) {
      producer.send(
          new ProducerRecord<>(
              graph.topics().edges(),
              partition,
              key == null ? null : key.getBytes(UTF_8),
              event.replace('\'', '"').getBytes(UTF_8)));
    }
  }
}
