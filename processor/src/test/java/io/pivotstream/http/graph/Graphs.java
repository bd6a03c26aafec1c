package io.pivotstream.http.graph;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Small graphs whose best clusters are plain to see. */
public final class Graphs {
  /** Each means something to a URL, a path, a page or a server. */
  public static final List<String> AWKWARD_IDS =
      List.of(
          "<script>",
          "a/b",
          "50%",
          "Zoë",
          "..",
          ".",
          "a+b c",
          "a;b=c",
          "a\\b",
          "%2F",
          "?x=1&y#z",
          "/",
          "-",
          "\"><img src=x onerror=alert(1)>",
          "😀");

  private Graphs() {}

  public static List<String> named(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(number -> prefix + number).toList();
  }

  public static List<EdgeChange> clique(List<String> ids) {
    List<EdgeChange> edges = new ArrayList<>();
    for (int one = 0; one < ids.size(); one++) {
      for (int other = 0; other < one; other++) {
        edges.add(EdgeChange.add(ids.get(one), ids.get(other)));
      }
    }
    return edges;
  }

  /** An edge from each of the ones to each of the others. */
  public static List<EdgeChange> between(Operation op, List<String> ones, List<String> others) {
    return ones.stream()
        .flatMap(one -> others.stream().map(other -> new EdgeChange(op, one, other)))
        .toList();
  }
}
