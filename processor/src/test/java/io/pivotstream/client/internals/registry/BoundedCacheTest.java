package io.pivotstream.client.internals.registry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BoundedCacheTest {
  @Test
  void theCacheForgetsWhatWasUsedLongestAgo() {
    BoundedCache<Integer, String> small = new BoundedCache<>(10);
    small.put(1, "one", 4);
    small.put(2, "two", 4);
    small.get(1);
    small.put(3, "three", 4);

    assertThat(IntStream.of(1, 2, 3).mapToObj(small::get)).containsExactly("one", null, "three");
  }
}
