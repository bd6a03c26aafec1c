package io.pivotstream.files.edges;

import io.pivotstream.files.IdScope;
import io.pivotstream.files.text.Source;
import io.pivotstream.input.Excerpt;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps apart the records of several data sets. Ids stand as they are until one turns up in a
 * second data set. From then on every id, earlier ones too, is {@code DATASET:ID}.
 */
final class IdQualifier {
  private final Source source;
  private final VertexNumbers ids;

  /** Each data set's name once, with the line on which it first stands. */
  private final Map<String, Named> byName = new LinkedHashMap<>();

  /** Each vertex's, until ids are qualified. */
  private final ArrayList<Named> ofVertex = new ArrayList<>();

  private boolean qualified;
  private @Nullable String collision;

  private record Named(String name, long line) {}

  IdQualifier(Source source, VertexNumbers ids, IdScope scope) {
    this.source = source;
    this.ids = ids;
    qualified = scope != IdScope.AUTO;
  }

  boolean any() {
    return !byName.isEmpty();
  }

  /** Whether any id has been given its data set's name. */
  boolean qualified() {
    return qualified && any();
  }

  /** The vertex's id for a record. If no vertex has it yet, it must be the next to be numbered. */
  String idOf(long line, String dataSet, String id) {
    Named named = byName.get(dataSet);
    if (named == null) {
      named = new Named(dataSet, line);
      byName.put(dataSet, named);
    }
    if (!qualified) {
      int vertex = ids.find(id);
      if (vertex < 0) {
        ofVertex.add(named);
      }
      if (vertex < 0 || ofVertex.get(vertex).name().equals(dataSet)) {
        return id;
      }
      collision =
          "The id %s is in both %s and %s, so vertices are named DATASET:ID."
              .formatted(
                  Excerpt.quote(id),
                  Excerpt.quote(ofVertex.get(vertex).name()),
                  Excerpt.quote(dataSet));
      qualifyAll();
    }
    return qualify(named, id);
  }

  List<String> notices() {
    List<String> notices = new ArrayList<>();
    if (collision != null) {
      notices.add(collision);
    } else if (!qualified && byName.size() > 1) {
      notices.add(
          "No id is in two data sets, so ids stand as they are. Use --qualify-ids for --distinct-sources, or if the graph gets other files too.");
    }
    String twins = SuspiciousIds.lookalikeDataSets(byName.keySet());
    if (twins != null) {
      notices.add(twins);
    }
    return notices;
  }

  private void qualifyAll() {
    ids.rename(vertex -> qualify(ofVertex.get(vertex), ids.id(vertex)));
    ofVertex.clear();
    ofVertex.trimToSize();
    qualified = true;
  }

  private String qualify(Named dataSet, String id) {
    if (dataSet.name().isEmpty() || dataSet.name().indexOf(':') >= 0) {
      throw source.error(
          dataSet.line(),
          "the data set %s cannot stand before an id. Give each one a name without a colon."
              .formatted(Excerpt.quote(dataSet.name())));
    }
    return EdgeCollector.checkLength(source, dataSet.line(), dataSet.name() + ":" + id);
  }
}
