package io.pivotstream.schemas;

import java.util.List;

/**
 * The names of a graph's public topics.
 *
 * @param edges carries {@link EdgeChange}s in
 * @param control carries {@link Command}s in
 * @param labels carries {@link Label}s out, compacted by vertex id
 * @param events carries {@link ClusterEvent}s out, keyed by cluster id
 * @param runs carries {@link Summary} messages out, compacted by run id
 * @param rejects carries a {@link Reject} out for each input record that could not be used
 */
public record Topics(
    String edges, String control, String labels, String events, String runs, String rejects) {
  /** The name of a graph that was given none. */
  public static final String DEFAULT_GRAPH = "pivotstream";

  public Topics {
    List<String> names = List.of(edges, control, labels, events, runs, rejects);
    for (String name : names) {
      if (!name.matches("[a-zA-Z0-9._-]{1,249}")) {
        throw new IllegalArgumentException(
            "\""
                + name
                + "\" is not a topic name. Use up to 249 letters, digits, '.', '_' or '-'.");
      }
      if (names.indexOf(name) != names.lastIndexOf(name)) {
        throw new IllegalArgumentException(
            "Topic \"" + name + "\" is named for two purposes. Give each its own topic.");
      }
    }
  }

  /** The topic that carries a graph's {@link Rule}s in, compacted by id. It has no other name. */
  public static String rules(String graph) {
    return graph + ".rules";
  }

  /** The default names for a graph. */
  public static Topics of(String graph) {
    return new Topics(
        graph + ".edges",
        graph + ".control",
        graph + ".labels",
        graph + ".events",
        graph + ".runs",
        graph + ".rejects");
  }
}
