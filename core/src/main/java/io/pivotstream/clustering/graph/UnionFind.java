package io.pivotstream.clustering.graph;

import java.util.Arrays;

/** Disjoint sets of small numbers. */
public final class UnionFind {
  private final int[] parent;

  public UnionFind(int count) {
    parent = new int[count];
    Arrays.setAll(parent, element -> element);
  }

  public int root(int element) {
    int node = element;
    while (parent[node] != node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }

  /** Joins the two sets under the root of the first. */
  public void join(int one, int another) {
    int root = root(one);
    parent[root(another)] = root;
  }

  /** Each element's root. */
  public int[] roots() {
    int[] roots = new int[parent.length];
    Arrays.setAll(roots, this::root);
    return roots;
  }
}
