package io.pivotstream.clustering.refine;

/** The vertices, sorted by the group that each is in. */
final class Members {
  private final int[] first;
  private final int[] vertices;

  private Members(int[] first, int[] vertices) {
    this.first = first;
    this.vertices = vertices;
  }

  /** For group numbers below the number of vertices. */
  static Members of(int[] group) {
    int[] first = new int[group.length + 1];
    for (int number : group) {
      first[number]++;
    }
    for (int number = 0; number < group.length; number++) {
      first[number + 1] += first[number];
    }
    int[] vertices = new int[group.length];
    for (int vertex = group.length - 1; vertex >= 0; vertex--) {
      vertices[--first[group[vertex]]] = vertex;
    }
    return new Members(first, vertices);
  }

  /** Where the group begins among the sorted vertices. */
  int first(int number) {
    return first[number];
  }

  int end(int number) {
    return first[number + 1];
  }

  int size(int number) {
    return end(number) - first(number);
  }

  int vertex(int position) {
    return vertices[position];
  }
}
