package io.pivotstream.http.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.Labelling;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A labelling's vertices in order of id, ignoring case, for finding them by how they start. */
final class PrefixIndex {
  /** The places from {@code first} on that hold the matches. */
  record Matches(int first, int count) {}

  private final int[] order;

  PrefixIndex(Labelling labelling) {
    byte[][] keys = new byte[labelling.size()][];
    Arrays.setAll(keys, member -> key(labelling.id(member)));
    order = IntStream.range(0, keys.length).toArray();
    IntArrays.mergeSort(order, (one, other) -> Arrays.compareUnsigned(keys[one], keys[other]));
  }

  /** The labelling must be the one that was indexed. */
  Matches find(Labelling labelling, String prefix) {
    byte[] wanted = key(prefix);
    IntUnaryOperator compare =
        place -> {
          byte[] key = key(labelling.id(order[place]));
          int length = Math.min(key.length, wanted.length);
          return Arrays.compareUnsigned(key, 0, length, wanted, 0, wanted.length);
        };
    int first = firstPlace(place -> compare.applyAsInt(place) >= 0);
    return new Matches(first, firstPlace(place -> compare.applyAsInt(place) > 0) - first);
  }

  int member(int place) {
    return order[place];
  }

  private int firstPlace(IntPredicate reached) {
    int low = 0;
    int high = order.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (reached.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Folds one letter at a time, so that the key of a prefix is a prefix of the key. */
  private static byte[] key(String id) {
    StringBuilder folded = new StringBuilder(id.length());
    for (int at = 0; at < id.length(); ) {
      int point = id.codePointAt(at);
      folded.appendCodePoint(Character.toLowerCase(Character.toUpperCase(point)));
      at += Character.charCount(point);
    }
    return folded.toString().getBytes(UTF_8);
  }
}
