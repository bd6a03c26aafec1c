package io.pivotstream.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.TestBroker;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.Options;

@Tag("slow")
class StreamThreadDeathIT {
  private static final Set<Thread> KILLED = ConcurrentHashMap.newKeySet();

  /** Kills the first two stream threads that open a store. */
  public static final class TwoFailures implements RocksDBConfigSetter {
    @Override
    public void setConfig(String store, Options options, Map<String, Object> config) {
      if (KILLED.size() < 2) {
        KILLED.add(Thread.currentThread());
      }
      if (KILLED.contains(Thread.currentThread())) {
        throw new KafkaException("A passing failure");
      }
    }

    @Override
    public void close(String store, Options options) {}
  }

  /** The command line's handler of uncaught exceptions ends the process. */
  @Test
  void aReplacementThreadIsReplacedWithNothingLeftUncaught(@TempDir Path directory)
      throws InterruptedException {
    TestBroker broker = TestBroker.shared();
    KafkaSettings kafka =
        KafkaSettings.of(
            Map.of(
                "bootstrap.servers",
                broker.bootstrapServers(),
                "session.timeout.ms",
                2_000,
                "heartbeat.interval.ms",
                200,
                "rocksdb.config.setter",
                TwoFailures.class));
    List<Thread> uncaught = new CopyOnWriteArrayList<>();
    Thread.UncaughtExceptionHandler usual = Thread.getDefaultUncaughtExceptionHandler();
    Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> uncaught.add(thread));
    try (LiveGraph graph = new LiveGraph(kafka, broker.newGraph(), directory, config -> config)) {
      graph.start("a");
      for (Thread thread : KILLED) {
        thread.join(LiveGraph.TIMEOUT.toMillis());
      }
    } finally {
      Thread.setDefaultUncaughtExceptionHandler(usual);
    }

    assertThat(KILLED).hasSize(2).noneMatch(Thread::isAlive).noneMatch(uncaught::contains);
  }
}
