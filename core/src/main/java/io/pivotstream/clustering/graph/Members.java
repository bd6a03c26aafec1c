package io.pivotstream.clustering.graph;

/** Vertices sorted by the group that each is in, and ascending within a group. Immutable. */
public final class Members {
  private final int[] first;
  private final int[] vertices;

  private Members(int[] first, int[] vertices) {
    this.first = first;
    this.vertices = vertices;
  }

  /** Sorts by each vertex's group, a number below the number of vertices. */
  public static Members of(int[] groups) {
    return of(groups, groups.length);
  }

  public static Members of(int[] groups, int groupCount) {
    int[] first = new int[groupCount + 1];
    for (int group : groups) {
      first[group]++;
    }
    for (int group = 0; group < groupCount; group++) {
      first[group + 1] += first[group];
    }
    int[] vertices = new int[groups.length];
    for (int vertex = groups.length - 1; vertex >= 0; vertex--) {
      vertices[--first[groups[vertex]]] = vertex;
    }
    return new Members(first, vertices);
  }

  /**
   * Renumbers groups in place, from 0 and in the order in which they first come, and returns their
   * count. The old numbers are below {@code limit}.
   */
  public static int compact(int[] numbers, int limit) {
    int[] renumbered = new int[limit];
    int count = 0;
    for (int i = 0; i < numbers.length; i++) {
      if (renumbered[numbers[i]] == 0) {
        renumbered[numbers[i]] = ++count;
      }
      numbers[i] = renumbered[numbers[i]] - 1;
    }
    return count;
  }

  /** The position of the group's first vertex. */
  public int first(int group) {
    return first[group];
  }

  /** One past the position of its last. */
  public int end(int group) {
    return first[group + 1];
  }

  public int vertex(int position) {
    return vertices[position];
  }
}
