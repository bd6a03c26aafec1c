package io.pivotstream.clustering.refine;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.clustering.rules.ExclusionTokens;
import io.pivotstream.clustering.rules.TokenHolders;
import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.ShortArray;
import io.pivotstream.clustering.storage.Storage;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FocusedGraphTest {
  private static final int VERTICES = 30;
  private static final SearchPrices PRICES = new SearchPrices(16, 0, 3, false);

  @Property(seed = "1", tries = 200)
  void anyAllowedMovesGainWhatTheyGainInTheWholeGraph(@ForAll long seed) {
    Random random = new Random(seed);
    SearchGraph whole = randomGraph(random);
    int[] start = random.ints(VERTICES, 0, 10).toArray();
    FocusedGraph focused =
        new FocusedGraph(whole, start, random.ints(1 + random.nextInt(4), 0, VERTICES).toArray());
    SearchGraph part = focused.build(Storage.HEAP);
    int[] before = focused.startClusters();
    int[] after = before.clone();
    TokenHolders holders = TokenHolders.of(part.tokens, after);
    for (int move = 0; move < 20; move++) {
      int node = random.nextInt(after.length);
      int to = random.nextInt(after.length);
      if (holders.admits(node, to)) {
        holders.move(node, after[node], to);
        after[node] = to;
      }
    }

    assertThat(worth(whole, focused.toVertices(after)) - worth(whole, start))
        .isEqualTo(worth(part, after) - worth(part, before));
  }

  /** Pair by pair. */
  private static long worth(SearchGraph graph, int[] clusters) {
    long twice = 0;
    for (int u = 0; u < clusters.length; u++) {
      for (int edge = graph.first[u]; edge < graph.first[u + 1]; edge++) {
        twice += clusters[graph.target.get(edge)] == clusters[u] ? graph.weight.get(edge) : 0;
      }
      for (int v = 0; v < clusters.length; v++) {
        twice -=
            u != v && clusters[u] == clusters[v]
                ? PRICES.pair() * graph.size(u) * graph.size(v)
                : 0;
      }
    }
    return twice / 2;
  }

  private static SearchGraph randomGraph(Random random) {
    short[][] weights = new short[VERTICES][VERTICES];
    for (int edge = 0; edge < 3 * VERTICES; edge++) {
      int u = random.nextInt(VERTICES);
      int v = random.nextInt(VERTICES);
      weights[u][v] = (short) (u == v ? 0 : random.nextInt(-10, 20));
      weights[v][u] = weights[u][v];
    }
    int[] first = new int[VERTICES + 1];
    IntArray target = Storage.HEAP.ints(VERTICES * VERTICES);
    ShortArray weight = Storage.HEAP.shorts(VERTICES * VERTICES);
    for (int u = 0; u < VERTICES; u++) {
      first[u + 1] = first[u];
      for (int v = 0; v < VERTICES; v++) {
        if (weights[u][v] != 0) {
          target.set(first[u + 1], v);
          weight.set(first[u + 1]++, weights[u][v]);
        }
      }
    }
    int[] sizes = random.ints(VERTICES, 1, 4).toArray();
    return new SearchGraph(
        first, target, weight, Storage.HEAP, PRICES, sizes, ExclusionTokens.NONE);
  }
}
