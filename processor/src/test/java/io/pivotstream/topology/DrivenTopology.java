package io.pivotstream.topology;

import io.pivotstream.input.EdgeParser;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Topics;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.topology.cuts.Barrier;
import io.pivotstream.topology.cuts.CutUnavailableException;
import io.pivotstream.topology.recent.RecentChanges;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;

/** The whole topology on RocksDB under {@link TopologyTestDriver}, with the test as coordinator. */
final class DrivenTopology implements AutoCloseable {
  static final Topics TOPICS = Topics.of("g");
  static final InternalNames NAMES = InternalNames.of("g");

  private final Ranking ranking;
  private final Path directory;
  private final TopologyTestDriver driver;
  private long cut;

  DrivenTopology(Ranking ranking, EdgeSemantics edges) throws IOException {
    this.ranking = ranking;
    this.directory = Files.createTempDirectory("pivotstream-driver");
    GraphSettings settings =
        new GraphSettings(ranking.seed(), ranking.budget(), ranking.trials(), edges, 1, 1);
    StreamsBuilder builder = new StreamsBuilder();
    new GraphTopology(
            settings,
            TOPICS,
            NAMES,
            EdgeParser::json,
            new TaskMetrics(),
            RecentChanges.NONE,
            Map::of)
        .addTo(builder, AutoOffsetReset.none(), () -> () -> {});
    Properties properties = new Properties();
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, NAMES.applicationId());
    properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    properties.put(StreamsConfig.STATE_DIR_CONFIG, directory.toString());
    this.driver = new TopologyTestDriver(builder.build(), properties);
  }

  TestInputTopic<byte[], byte[]> input(String topic) {
    return driver.createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer());
  }

  List<TestRecord<byte[], byte[]>> output(String topic) {
    return driver
        .createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
        .readRecordsToList();
  }

  void send(List<EdgeChange> changes) {
    input(TOPICS.edges()).pipeValueList(changes.stream().map(Json::write).toList());
  }

  void takeCut() {
    send(new Barrier(Barrier.Kind.TAKE, ++cut, 0));
    driver.advanceWallClockTime(Duration.ofMillis(10));
  }

  Sealed gather() throws CutUnavailableException {
    return Sealed.gather(driver.getKeyValueStore(GraphTopology.PAGE_STORE), ranking, cut);
  }

  void release() {
    send(new Barrier(Barrier.Kind.RELEASE, cut, 0));
  }

  Sealed cutAndGather() throws CutUnavailableException {
    takeCut();
    Sealed sealed = gather();
    release();
    return sealed;
  }

  @Override
  public void close() throws IOException {
    driver.close();
    Utils.delete(directory.toFile());
  }

  private void send(Barrier barrier) {
    input(NAMES.barriers()).pipeInput(barrier.key(), barrier.toBytes());
  }
}
