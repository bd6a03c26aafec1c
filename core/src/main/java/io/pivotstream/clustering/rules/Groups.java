package io.pivotstream.clustering.rules;

import io.pivotstream.clustering.graph.UnionFind;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;

/** Groups of vertices that grow as rules are applied, and the rules that keep two of them apart. */
final class Groups {
  static final int NO_RULE = -1;

  private final UnionFind joined;

  /**
   * By the root of a group, the root of each group that it differs from, and a rule that says so.
   */
  private final Int2ObjectMap<Int2IntMap> apart = new Int2ObjectOpenHashMap<>();

  Groups(int vertices) {
    joined = new UnionFind(vertices);
  }

  boolean together(int u, int v) {
    return joined.root(u) == joined.root(v);
  }

  /** A rule that keeps the two vertices' groups apart, or {@link #NO_RULE}. */
  int separatedBy(int u, int v) {
    Int2IntMap others = apart.get(joined.root(u));
    return others == null ? NO_RULE : others.getOrDefault(joined.root(v), NO_RULE);
  }

  void separate(int u, int v, int rule) {
    others(joined.root(u)).putIfAbsent(joined.root(v), rule);
    others(joined.root(v)).putIfAbsent(joined.root(u), rule);
  }

  /** Joins two groups that are not apart. The one with fewer separations hands them over. */
  void join(int u, int v) {
    boolean keepFirst = separations(u) >= separations(v);
    int kept = joined.root(keepFirst ? u : v);
    int gone = joined.root(keepFirst ? v : u);
    joined.join(kept, gone);
    Int2IntMap inherited = apart.remove(gone);
    if (inherited != null) {
      for (Int2IntMap.Entry other : inherited.int2IntEntrySet()) {
        others(other.getIntKey()).remove(gone);
        separate(kept, other.getIntKey(), other.getIntValue());
      }
    }
  }

  /** Each vertex's group, numbered by one of its members. */
  int[] roots() {
    return joined.roots();
  }

  private int separations(int vertex) {
    Int2IntMap others = apart.get(joined.root(vertex));
    return others == null ? 0 : others.size();
  }

  private Int2IntMap others(int root) {
    return apart.computeIfAbsent(root, key -> new Int2IntOpenHashMap(1));
  }
}
