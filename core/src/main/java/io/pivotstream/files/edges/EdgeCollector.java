package io.pivotstream.files.edges;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.files.IdScope;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.ScoreUse;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ScoreCell;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.Source;
import io.pivotstream.input.Excerpt;
import io.pivotstream.schemas.Limits;
import java.util.ArrayList;
import java.util.List;

/** Takes the rows of a file in any format, applies the rules for ids, and keeps count. */
public final class EdgeCollector {
  private final Source source;
  private final ReadOptions options;
  private final ScoreFilter scores;
  private final VertexNumbers ids = new VertexNumbers();
  private final IdQualifier qualifier;
  private final PackedEdges edges = new PackedEdges();
  private final List<String> notices = new ArrayList<>();

  private final LineCount selfLoops;
  private final LineCount placeholders;
  private boolean scored;
  private boolean changes;
  private boolean idLikeComment;
  private boolean nonMatches;
  private long edgeRows;

  public EdgeCollector(Source source, ReadOptions options) {
    this.source = source;
    this.options = options;
    scores = new ScoreFilter(source, options);
    qualifier = new IdQualifier(source, ids, options.idScope());
    selfLoops = new LineCount(source);
    placeholders = new LineCount(source);
  }

  /** Gives the option that messages should suggest for reading every row as an edge. */
  public void adviseKeepingRows(String option) {
    scores.adviseKeepingRows(option);
  }

  /** Says what kind of rows will follow. */
  public void begin(boolean changeFile, boolean hasScores) {
    expect(changeFile, hasScores);
    if (!changeFile) {
      edges.becomeSet();
    }
  }

  /** In place of {@link #begin}, for a file in which any later row may yet be a change. */
  public void expect(boolean changeFile, boolean hasScores) {
    changes = changeFile;
    scored = hasScores;
    if (hasScores
        && (options.scoreUse() != ScoreUse.FILTER || (changes && options.asksForScores()))) {
      edges.keepScores();
    }
    if (!hasScores && options.minScore() != null) {
      throw source.error(
          "--min-score needs an edge list with scores. If this is one, use --columns U,V,SCORE.");
    }
    if (!hasScores && options.scoreUse() == ScoreUse.WEIGH) {
      notices.add(
          "Read no scores, so each pair is a sure match. If the file has some, use --columns U,V,SCORE.");
    }
  }

  /** Says how many rows will follow, after {@link #begin}. */
  public void reserve(long rows) {
    edges.reserve(rows);
  }

  /** Declares the vertices 1 to {@code count}. */
  public void numberVertices(long line, long count) {
    if (count > Runtime.getRuntime().maxMemory() / VertexNumbers.BYTES_EACH || count > 1 << 30) {
      throw source.error(
          line,
          LineCount.count(count, "vertex")
              + " do not fit in the heap. If the count is right, give Java more, as in"
              + " JAVA_OPTS=-Xmx8g.");
    }
    for (int vertex = 1; vertex <= count; vertex++) {
      ids.add(Integer.toString(vertex));
    }
  }

  /** The vertex with this id, which is new if no row has named it. */
  public int vertex(long line, String id) {
    notePlaceholder(line, id);
    return number(line, id);
  }

  /** The same for a record of a data set. A file must name the data sets of all ids or of none. */
  public int vertex(long line, String dataSet, String id) {
    notePlaceholder(line, id);
    return number(line, qualifier.idOf(line, dataSet, id));
  }

  /** The vertex whose id is this integer, or -1 if that takes a look at its text. */
  public int knownVertex(long id) {
    return ids.findSmall(id);
  }

  /** Says which ids will be asked for soon. */
  public void prefetch(List<String> coming) {
    if (!coming.isEmpty() && !qualifier.qualified()) {
      ids.prefetch(coming);
    }
  }

  public String id(int vertex) {
    return ids.id(vertex);
  }

  /** A row of an edge list. */
  public void edge(long line, int u, int v, ScoreCell cell) {
    double score = scored ? scores.ofEdge(line, cell) : Double.NaN;
    if (scores.passes(line, score)) {
      add(line, false, u, v, score);
    } else {
      nonMatches = true;
    }
  }

  /** A row that says whether its pair matches. A match is sure, and any other the lowest score. */
  public void judged(long line, int u, int v, boolean match) {
    nonMatches |= !match;
    if (match || scores.keepsLowest()) {
      add(line, false, u, v, match ? Double.NaN : options.rangeOrUnit().low());
    }
  }

  /** A row of a change file. */
  public void change(long line, boolean remove, int u, int v, ScoreCell cell) {
    if (!changes && options.minScore() != null) {
      throw source.error(
          line,
          "a change after rows that --min-score took for an edge list. Give the first row an \"op\" too.");
    }
    changes = true;
    add(line, remove, u, v, scored ? scores.ofChange(line, remove, cell) : Double.NaN);
  }

  public boolean isChangeFile() {
    return changes;
  }

  /**
   * Whether the scores decide anything or are kept. A change file's are otherwise only looked at.
   */
  public boolean usesScores() {
    return scored && (!changes || edges.hasScores());
  }

  public boolean hasVertex(String id) {
    return ids.find(id) >= 0;
  }

  public boolean hasIdLikeComment() {
    return idLikeComment;
  }

  /** Where a reader adds its own. */
  public List<String> notices() {
    return notices;
  }

  /**
   * The file, with all that there is to say about it.
   *
   * @param form how the reader took the file
   * @param bothDirections whether the format lists each edge twice by design
   */
  public CollectedEdges finish(String form, boolean bothDirections) {
    if (!changes) {
      edges.becomeSet();
    }
    notices.addAll(qualifier.notices());
    notices.addAll(scores.notices());
    if (selfLoops.any()) {
      notices.add("Ignored " + selfLoops.describe("self-loop") + ".");
    }
    if (!changes && !bothDirections && edgeRows > edges.size()) {
      String repeats = LineCount.count(edgeRows - edges.size(), "row");
      String kept = edges.hasScores() ? ", and kept each edge's highest score." : ".";
      notices.add("Merged " + repeats + " that repeated an edge, in either direction" + kept);
    }
    placeholders.noteRows(
        notices, "Kept %s with an id such as NULL or N/A, which is a vertex like any other.");
    notices.addAll(SuspiciousIds.notices(ids));
    if (edges.size() == 0) {
      notices.add("The file has no edges.");
    }
    String content = LineCount.count(edges.size(), changes ? "change" : "edge");
    String description =
        "Read %s (%s): %s, %s."
            .formatted(source.name(), form, content, LineCount.count(ids.size(), "vertex"));
    IdScope scope =
        options.idScope() == IdScope.AUTO && qualifier.qualified()
            ? IdScope.DATA_SET
            : options.idScope();
    return new CollectedEdges(ids, edges, scope, qualifier.any(), nonMatches, description, notices);
  }

  private void add(long line, boolean remove, int u, int v, double score) {
    if (u == v) {
      selfLoops.add(line);
    } else {
      edgeRows++;
    }
    edges.add(remove, u, v, score);
  }

  private void notePlaceholder(long line, String id) {
    if (Cells.isPlaceholder(id)) {
      placeholders.add(line);
    }
  }

  private int number(long line, String id) {
    int vertex = ids.find(id);
    if (vertex >= 0) {
      return vertex;
    }
    idLikeComment |= id.charAt(0) == '#' || id.charAt(0) == '%';
    return ids.add(checkLength(source, line, id));
  }

  static String checkLength(Source source, long line, String id) {
    if (id.length() > Limits.ID_BYTES / 3 && id.getBytes(UTF_8).length > Limits.ID_BYTES) {
      throw source.error(
          line,
          "the id "
              + Excerpt.quote(id)
              + " is over the limit of 1,024 bytes. Shorten it, or pick other columns.");
    }
    return id;
  }
}
