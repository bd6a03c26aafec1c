package io.pivotstream.files.formats;

import io.pivotstream.files.GraphFile;
import io.pivotstream.files.IdScope;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.edges.CollectedEdges;
import io.pivotstream.files.edges.SuspiciousIds;
import io.pivotstream.files.edges.VertexNumbers;
import io.pivotstream.files.text.InputFiles;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.input.Excerpt;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a truth that lists matching pairs. An entity is all that a chain of matches connects. */
public final class TruthPairsReader {
  private static final Pattern QUALIFIED_TWICE =
      Pattern.compile("(?s)(left|right):(left|right):.*");

  private TruthPairsReader() {}

  /** The options must have the graph's scope of ids. */
  public static CollectedLabels read(InputFiles files, ReadOptions options, GraphFile graph) {
    CollectedEdges pairs = GraphReader.read(files, options);
    VertexNumbers ids = pairs.ids();
    if (!pairs.edges().isSet()) {
      throw files.source().error("these are changes, not matching pairs. List each match once.");
    }
    if (pairs.idScope() == IdScope.DATA_SET && graph.idScope() == IdScope.AUTO) {
      throw files
          .source()
          .error(
              "one id is in two data sets here, but not in "
                  + graph.name()
                  + ". "
                  + (graph.hasDataSets() ? "Use --qualify-ids." : "Give both files the same ids."));
    }
    // Pairs that were taken from labels of two tables name their tables already.
    boolean twice =
        options.idScope() == IdScope.TWO_TABLES
            && IntStream.range(0, ids.size())
                .allMatch(at -> QUALIFIED_TWICE.matcher(ids.id(at)).matches());
    Map<String, String> parents = new LinkedHashMap<>();
    IntFunction<String> idOf =
        at -> twice ? ids.id(at).substring(ids.id(at).indexOf(':') + 1) : ids.id(at);
    IntStream.range(0, ids.size()).mapToObj(idOf).forEach(id -> parents.put(id, id));
    for (int i = 0; i < pairs.edges().size(); i++) {
      parents.put(
          root(parents, idOf.apply(pairs.edges().u(i))),
          root(parents, idOf.apply(pairs.edges().v(i))));
    }
    Map<String, String> entities = new LinkedHashMap<>();
    List.copyOf(parents.keySet()).forEach(id -> entities.put(id, root(parents, id)));
    if (entities.keySet().stream().noneMatch(graph::hasVertex)) {
      String twin = SuspiciousIds.lookalike(entities.keySet(), graph.ids());
      throw files
          .source()
          .error(
              "none of its vertices is in "
                  + graph.name()
                  + ". "
                  + (twin == null ? "" : twin + " ")
                  + "Use the same ids in both"
                  + (graph.vertexCount() == 0
                      ? "."
                      : ", such as " + Excerpt.quote(graph.id(0)) + "."));
    }
    List<String> notices = new ArrayList<>(pairs.notices());
    if (pairs.hasNonMatches()) {
      notices.add(
          "It lists pairs that do not match too, so it is taken as a sample: only its own vertices are compared.");
    } else {
      int listed = entities.size();
      graph.ids().forEach(id -> entities.putIfAbsent(id, id));
      if (entities.size() > listed) {
        notices.add(
            "Took the list as complete, so %s that it leaves out should match nothing."
                .formatted(LineCount.count(entities.size() - listed, "vertex")));
      }
    }
    return new CollectedLabels(entities, pairs.description(), notices);
  }

  /** Halves the path as it goes. */
  private static String root(Map<String, String> parents, String start) {
    String id = start;
    for (String parent = parents.getOrDefault(id, id);
        !parent.equals(id);
        parent = parents.getOrDefault(id, id)) {
      String above = parents.getOrDefault(parent, parent);
      parents.put(id, above);
      id = above;
    }
    return id;
  }
}
