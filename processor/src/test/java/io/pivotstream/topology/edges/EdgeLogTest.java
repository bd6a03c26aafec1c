package io.pivotstream.topology.edges;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.topology.format.Output;
import io.pivotstream.topology.tasks.InconsistentStoreException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EdgeLogTest {
  private final Map<Bytes, byte[]> entries = new HashMap<>();

  /** What a store would hold that had missed every tombstone. */
  private final Map<Bytes, byte[]> everWritten = new HashMap<>();

  private long bytesWritten;

  @TempDir Path directory;

  /** Colliding keys all have one hash. */
  @ParameterizedTest
  @CsvSource({"40000, 20, false", "300, 2000, false", "150, 3, true"})
  void itHoldsWhatAMapWouldThroughCleaningAndRestarts(int keys, int longest, boolean colliding) {
    Random random = new Random(keys);
    Map<Long, ByteBuffer> expected = new HashMap<>();
    EdgeLog log = new EdgeLog(store(), directory.toFile());
    for (int round = 0; round < 8; round++) {
      double removals = round % 4 == 3 ? 0.95 : 0.3;
      for (int change = 0; change < Math.max(2 * keys, 3_000); change++) {
        long key = random.nextInt(keys);
        assertThat(find(log, key, colliding)).isEqualTo(expected.get(key));
        if (random.nextDouble() < removals) {
          log.remove();
          expected.remove(key);
        } else {
          byte[] value = new byte[random.nextInt(longest)];
          random.nextBytes(value);
          log.put(new Output(0).put(value, 0, value.length));
          expected.put(key, ByteBuffer.wrap(value));
        }
      }
      log.save();
      log.close();
      if (round == 6) {
        everWritten.forEach(entries::putIfAbsent);
      } else if (round < 6) {
        long current = expected.values().stream().mapToLong(value -> 18 + value.remaining()).sum();
        assertThat(entries.values().stream().mapToLong(value -> value.length).sum())
            .isLessThan(3 * current + 80_000);
      }
      log = new EdgeLog(store(), directory.toFile());
      assertThat(log.size()).isEqualTo(expected.size());
    }
    log.close();
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void aCommitWritesInProportionToItsChangesHoweverLargeTheLog() {
    Random random = new Random(1);
    try (EdgeLog log = new EdgeLog(store(), directory.toFile())) {
      EdgeSet set = new LoggedEdgeSet(log);
      for (int edge = 0; edge < 100_000; edge++) {
        set.replace(edge, -1, 500);
      }
      for (int commit = 0; commit < 2_000; commit++) {
        bytesWritten = 0;
        for (int change = 0; change < 100; change++) {
          set.replace(random.nextInt(100_000), -1, random.nextInt(1_000));
        }
        log.save();
        assertThat(bytesWritten).isLessThan(25_000);
      }
    }
    assertThat(everWritten.size()).as("blocks were cleaned away").isGreaterThan(entries.size());
  }

  @Test
  void aLostBlockIsNoticed() {
    try (EdgeLog log = new EdgeLog(store(), directory.toFile())) {
      for (int edge = 0; edge < 1_000; edge++) {
        new LoggedEdgeSet(log).replace(edge, -1, 500);
      }
      log.save();
    }
    entries.remove(Bytes.wrap(ByteBuffer.allocate(9).put((byte) 5).putLong(3).array()));

    assertThatThrownBy(() -> new EdgeLog(store(), directory.toFile()))
        .isInstanceOf(InconsistentStoreException.class);
  }

  private static ByteBuffer find(EdgeLog log, long key, boolean colliding) {
    return log.find(key, colliding ? -key * 0x9E37_79B9_7F4A_7C15L : 7);
  }

  /** A log only gets and puts. */
  @SuppressWarnings("unchecked")
  private KeyValueStore<Bytes, byte[]> store() {
    return (KeyValueStore<Bytes, byte[]>)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {KeyValueStore.class},
            (proxy, method, arguments) -> {
              Bytes key = (Bytes) arguments[0];
              if (method.getName().equals("get")) {
                return entries.get(key);
              }
              if (arguments[1] instanceof byte[] value) {
                bytesWritten += value.length;
                entries.put(key, value);
                everWritten.put(key, value);
              } else {
                entries.remove(key);
              }
              return null;
            });
  }
}
