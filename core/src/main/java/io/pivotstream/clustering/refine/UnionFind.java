package io.pivotstream.clustering.refine;

import java.util.Arrays;

/** Disjoint sets of small numbers. */
final class UnionFind {
  private final int[] parent;

  UnionFind(int count) {
    parent = new int[count];
    Arrays.setAll(parent, element -> element);
  }

  int root(int element) {
    int node = element;
    while (parent[node] != node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }

  /** Joins the two sets under the root of the first. */
  void join(int one, int another) {
    int root = root(one);
    parent[root(another)] = root;
  }

  /** Each element's root. */
  int[] roots() {
    int[] roots = new int[parent.length];
    Arrays.setAll(roots, this::root);
    return roots;
  }
}
