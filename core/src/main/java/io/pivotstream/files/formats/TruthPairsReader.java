package io.pivotstream.files.formats;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.clustering.graph.UnionFind;
import io.pivotstream.files.GraphFile;
import io.pivotstream.files.IdScope;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.edges.CollectedEdges;
import io.pivotstream.files.edges.PackedEdges;
import io.pivotstream.files.edges.SuspiciousIds;
import io.pivotstream.files.edges.VertexNumbers;
import io.pivotstream.files.text.InputFiles;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.input.Excerpt;
import java.util.ArrayList;
import java.util.HashMap;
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
    IntFunction<String> idOf =
        at -> twice ? ids.id(at).substring(ids.id(at).indexOf(':') + 1) : ids.id(at);
    Map<String, String> entities = connect(pairs.edges(), ids.size(), idOf);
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

  /** Gives each id the id that stands for all that it is connected to. */
  private static Map<String, String> connect(
      PackedEdges matches, int count, IntFunction<String> idOf) {
    // Two vertices have one id if it was qualified twice, and stood in both columns.
    Map<String, Integer> firsts = new HashMap<>();
    UnionFind connected = new UnionFind(count);
    for (int vertex = 0; vertex < count; vertex++) {
      connected.join(
          requireNonNullElse(firsts.putIfAbsent(idOf.apply(vertex), vertex), vertex), vertex);
    }
    for (int i = 0; i < matches.size(); i++) {
      connected.join(matches.v(i), matches.u(i));
    }
    Map<String, String> entities = new LinkedHashMap<>();
    for (int vertex = 0; vertex < count; vertex++) {
      entities.put(idOf.apply(vertex), idOf.apply(connected.root(vertex)));
    }
    return entities;
  }
}
