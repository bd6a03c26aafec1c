package io.pivotstream.clustering.rules;

import io.pivotstream.clustering.graph.Members;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What keeps nodes apart: two that have a <em>token</em> in common may not share a cluster. A
 * {@code different} rule is a token that its two ends have, and a distinct source one that all its
 * vertices have. Immutable.
 */
public final class ExclusionTokens {
  /** For any number of nodes. */
  public static final ExclusionTokens NONE = new ExclusionTokens(new int[0], new int[0]);

  /** The tokens of node v are {@code tokens[first[v]]} up to {@code tokens[first[v + 1]]}. */
  private final int[] first;

  private final int[] tokens;

  private ExclusionTokens(int[] first, int[] tokens) {
    this.first = first;
    this.tokens = tokens;
  }

  /** Gives each of {@code tokens} to the node in the same place of {@code holders}, once. */
  static ExclusionTokens of(int nodeCount, int[] holders, int[] tokens) {
    if (holders.length == 0) {
      return NONE;
    }
    Members byNode = Members.of(holders, nodeCount);
    int[] first = new int[nodeCount + 1];
    int[] sorted = new int[tokens.length];
    Arrays.setAll(sorted, place -> tokens[byNode.vertex(place)]);
    int kept = 0;
    for (int node = 0; node < nodeCount; node++) {
      Arrays.sort(sorted, byNode.first(node), byNode.end(node));
      for (int place = byNode.first(node); place < byNode.end(node); place++) {
        if (kept == first[node] || sorted[kept - 1] != sorted[place]) {
          sorted[kept++] = sorted[place];
        }
      }
      first[node + 1] = kept;
    }
    return new ExclusionTokens(first, Arrays.copyOf(sorted, kept));
  }

  public boolean isEmpty() {
    return tokens.length == 0;
  }

  /** The tokens of {@code order[from]} up to {@code order[to]}, numbered from 0 in that order. */
  public ExclusionTokens select(int[] order, int from, int to) {
    if (isEmpty()) {
      return this;
    }
    int[] starts = new int[to - from + 1];
    IntArrayList kept = new IntArrayList();
    for (int i = from; i < to; i++) {
      kept.addElements(kept.size(), tokens, first(order[i]), end(order[i]) - first(order[i]));
      starts[i - from + 1] = kept.size();
    }
    return new ExclusionTokens(starts, kept.toIntArray());
  }

  /** Gives each group, numbered below {@code count}, the tokens of its nodes. */
  public ExclusionTokens contract(int[] groups, int count) {
    return contract(groups, count, count);
  }

  /**
   * As above, without the nodes whose group is negative. The groups from {@code firstApart} on also
   * get a new token, which keeps them all apart.
   */
  public ExclusionTokens contract(int[] groups, int count, int firstApart) {
    IntArrayList holders = new IntArrayList(tokens.length);
    IntArrayList held = new IntArrayList(tokens.length);
    for (int node : holders().filter(one -> groups[one] >= 0).toArray()) {
      for (int position = first(node); position < end(node); position++) {
        holders.add(groups[node]);
        held.add(tokens[position]);
      }
    }
    int unused = Arrays.stream(tokens).max().orElse(0) + 1;
    for (int group = firstApart; group < count; group++) {
      holders.add(group);
      held.add(unused);
    }
    return of(count, holders.toIntArray(), held.toIntArray());
  }

  /** The nodes that have any token. */
  IntStream holders() {
    return IntStream.range(0, first.length - 1).filter(node -> end(node) > first(node));
  }

  int first(int node) {
    return isEmpty() ? 0 : first[node];
  }

  int end(int node) {
    return isEmpty() ? 0 : first[node + 1];
  }

  int token(int position) {
    return tokens[position];
  }
}
