package io.pivotstream.files.edges;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.ScoreUse;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.input.Excerpt;
import io.pivotstream.schemas.Limits;
import java.util.ArrayList;
import java.util.List;

/** Takes the rows of a file in any format, applies the rules for ids, and keeps count. */
public final class EdgeCollector {
  private final LineReader lines;
  private final ReadOptions options;
  private final ScoreFilter scores;
  private final VertexNumbers ids = new VertexNumbers();
  private final PackedEdges edges = new PackedEdges();
  private final List<String> notices = new ArrayList<>();

  private final LineCount selfLoops = new LineCount();
  private final LineCount placeholders = new LineCount();
  private boolean scored;
  private boolean changes;
  private boolean idLikeComment;
  private long edgeRows;

  public EdgeCollector(LineReader lines, ReadOptions options) {
    this.lines = lines;
    this.options = options;
    this.scores = new ScoreFilter(lines, options);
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
      throw lines.error(
          "--min-score needs an edge list with scores. If this is one, use --columns U,V,SCORE.");
    }
    if (!hasScores && options.scoreUse() == ScoreUse.WEIGH) {
      notices.add(
          "Read no scores, so each pair is a sure match. If the file has some, use --columns U,V,SCORE.");
    }
  }

  /** Declares the vertices 1 to {@code count}. */
  public void numberVertices(long line, long count) {
    if (count > Runtime.getRuntime().maxMemory() / VertexNumbers.BYTES_EACH || count > 1 << 30) {
      throw lines.error(
          line,
          LineCount.count(count, "vertex")
              + " do not fit in the heap. If the count is right, give Java more, as in"
              + " JAVA_OPTS=-Xmx8g.");
    }
    for (int vertex = 1; vertex <= count; vertex++) {
      ids.add(Integer.toString(vertex));
    }
  }

  /** A row of an edge list, with an empty score if it has none. */
  public void edge(long line, String u, String v, String score) {
    edge(line, vertex(line, u), vertex(line, v), score);
  }

  /** The same, for declared vertices numbered from 0. */
  public void edge(long line, int u, int v, String cell) {
    if (changes) {
      add(line, false, u, v, scored ? scores.ofChange(line, false, cell) : Double.NaN);
      return;
    }
    double score = scored ? scores.ofEdge(line, cell) : Double.NaN;
    if (scores.passes(line, score)) {
      add(line, false, u, v, score);
    }
  }

  /** A row of a change file, with an empty score if it has none. */
  public void change(long line, boolean remove, String u, String v, String cell) {
    if (!changes && options.minScore() != null) {
      throw lines.error(
          line,
          "a change after rows that --min-score took for an edge list. Give the first row an \"op\" too.");
    }
    changes = true;
    double score = scored ? scores.ofChange(line, remove, cell) : Double.NaN;
    add(line, remove, vertex(line, u), vertex(line, v), score);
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
    notices.addAll(0, lines.notices());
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
        "Read %s (%s, %s): %s, %s."
            .formatted(
                lines.file(),
                lines.description(),
                form,
                content,
                LineCount.count(ids.size(), "vertex"));
    return new CollectedEdges(ids, edges, description, notices);
  }

  private void add(long line, boolean remove, int u, int v, double score) {
    if (u == v) {
      selfLoops.add(line);
    } else {
      edgeRows++;
    }
    edges.add(remove, u, v, score);
  }

  private int vertex(long line, String id) {
    if (Cells.isPlaceholder(id)) {
      placeholders.add(line);
    }
    int vertex = ids.find(id);
    if (vertex >= 0) {
      return vertex;
    }
    if (id.getBytes(UTF_8).length > Limits.ID_BYTES) {
      throw lines.error(
          line,
          "the id "
              + Excerpt.quote(id)
              + " is over the limit of 1,024 bytes. Shorten it, or pick other --columns.");
    }
    idLikeComment |= id.charAt(0) == '#' || id.charAt(0) == '%';
    return ids.add(id);
  }
}
