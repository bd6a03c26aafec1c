package io.pivotstream.files;

import io.pivotstream.clustering.ScoredEdges;
import io.pivotstream.files.edges.ChangeReplay;
import io.pivotstream.files.edges.CollectedEdges;
import io.pivotstream.files.edges.PackedEdges;
import io.pivotstream.files.edges.VertexNumbers;
import io.pivotstream.files.formats.GraphReader;
import io.pivotstream.files.text.InputFiles;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.input.ScoreRange;
import io.pivotstream.sketch.Scores;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A graph file, read and checked to its end. An edge list is a set of edges, with no repeats or
 * self-loops. A change file is its rows, in order and as they stand.
 *
 * <p>It takes 8 bytes for each edge or change, 8 more if scores are kept, and about 50 for each
 * vertex.
 */
public final class GraphFile {
  private final String name;
  private final ScorePolicy policy;
  private final VertexNumbers ids;
  private final PackedEdges edges;
  private final CollectedEdges read;
  private final long unmatchedRemovals;

  /** Takes a file's edges or changes. */
  @FunctionalInterface
  public interface Visitor {
    /** The ids are UTF-8, in arrays that may be kept but not changed. */
    void accept(boolean remove, byte[] u, byte[] v);
  }

  private GraphFile(String name, ScorePolicy policy, CollectedEdges read, long unmatchedRemovals) {
    this.name = name;
    this.policy = policy;
    this.ids = read.ids();
    this.edges = read.edges();
    this.read = read;
    this.unmatchedRemovals = unmatchedRemovals;
  }

  /**
   * Reads a file or a folder of part files, or standard input for {@code -}.
   *
   * @throws InputException if the file cannot be read, or leaves in doubt what it means
   */
  public static GraphFile read(Path file, ReadOptions options) {
    return InputFiles.read(file, files -> read(files, options));
  }

  /** Reads a stream under the name that messages should use, and leaves it open. */
  public static GraphFile read(String name, InputStream in, ReadOptions options) {
    return InputFiles.read(name, in, files -> read(files, options));
  }

  private static GraphFile read(InputFiles files, ReadOptions options) {
    boolean weighted = options.scoreUse() == ScoreUse.WEIGH;
    ScorePolicy policy = new ScorePolicy(weighted, options.minScore(), options.scoreRange());
    return new GraphFile(files.source().name(), policy, GraphReader.read(files, options), 0);
  }

  /** The file's name, as messages give it. */
  public String name() {
    return name;
  }

  /** One line that says how the file was read and what it holds. */
  public String description() {
    return read.description();
  }

  /** What was left out, merged or guessed, a line for each. */
  public List<String> notices() {
    return List.copyOf(read.notices());
  }

  /**
   * How the vertices' ids were qualified. It is {@code AUTO} if they stand as the file has them.
   */
  public IdScope idScope() {
    return read.idScope();
  }

  /** Whether the rows name their ids' data sets, so that the ids can be qualified. */
  public boolean hasDataSets() {
    return read.hasDataSets();
  }

  public boolean isChangeFile() {
    return !edges.isSet();
  }

  /** The number of edges, or of changes. */
  public int size() {
    return edges.size();
  }

  public void forEach(Visitor visitor) {
    for (int i = 0; i < edges.size(); i++) {
      visitor.accept(edges.removes(i), ids.bytes(edges.u(i)), ids.bytes(edges.v(i)));
    }
  }

  /** The number of vertices that the file names or declares. They are numbered from 0. */
  public int vertexCount() {
    return ids.size();
  }

  public String id(int vertex) {
    return ids.id(vertex);
  }

  public boolean hasVertex(String id) {
    return vertex(id) >= 0;
  }

  /** The vertex with this id, or -1. */
  public int vertex(String id) {
    return ids.find(id);
  }

  /** A new list of every vertex's id. */
  public List<String> ids() {
    return IntStream.range(0, ids.size()).mapToObj(ids::id).toList();
  }

  /** The id in UTF-8, in an array that may be kept but not changed. */
  public byte[] idBytes(int vertex) {
    return ids.bytes(vertex);
  }

  /** One end of an edge or change. */
  public int u(int index) {
    return edges.u(index);
  }

  /** The other end. */
  public int v(int index) {
    return edges.v(index);
  }

  public boolean removes(int index) {
    return edges.removes(index);
  }

  /** The score on the file's own scale. NaN if the row has none, or the scores were not kept. */
  public double score(int index) {
    return edges.score(index);
  }

  /** Whether the file was read for {@code --weighted}. */
  public boolean isWeighted() {
    return policy.weighted();
  }

  /** The score as a run counts it: from 0 to 1, and 1 unless the file was read to be weighted. */
  public double weight(int index) {
    return Scores.value(policy.thousandths(score(index)));
  }

  /** The scale of the file's scores. */
  public ScoreRange scoreRange() {
    return Objects.requireNonNullElse(policy.range(), ScoreRange.UNIT);
  }

  /** An edge list's edges, each with the score that the function gives for its index. */
  public ScoredEdges toScoredEdges(IntToDoubleFunction score) {
    ScoredEdges scored = new ScoredEdges();
    for (int i = 0; i < size(); i++) {
      scored.add(idBytes(u(i)), idBytes(v(i)), score.applyAsDouble(i));
    }
    return scored;
  }

  /** Whether a change scores under the minimum. An edge list has left such rows out. */
  public boolean isBelowMinimum(int index) {
    return !policy.admits(score(index));
  }

  /**
   * The vertices of an edge list that have no edge: those that it only declares, or names only in
   * self-loops and rows that were left out. A change file has none.
   */
  public List<String> isolatedVertices() {
    if (isChangeFile()) {
      return List.of();
    }
    BitSet isolated = new BitSet();
    isolated.set(0, ids.size());
    for (int i = 0; i < edges.size(); i++) {
      isolated.clear(edges.u(i));
      isolated.clear(edges.v(i));
    }
    return isolated.stream().mapToObj(ids::id).toList();
  }

  /**
   * The edge list that a change file leaves behind. An edge list is its own.
   *
   * @param lastChangeWins false to keep the edges that were added more often than removed
   */
  public GraphFile finalEdges(boolean lastChangeWins) {
    if (!isChangeFile()) {
      return this;
    }
    ChangeReplay replay =
        lastChangeWins
            ? ChangeReplay.asSet(edges, this::isBelowMinimum)
            : ChangeReplay.counted(
                edges, this::isBelowMinimum, index -> policy.thousandths(score(index)));
    return new GraphFile(
        name,
        policy,
        new CollectedEdges(
            ids,
            replay.edges(),
            idScope(),
            hasDataSets(),
            read.hasNonMatches(),
            description(),
            notices()),
        replay.unmatchedRemovals());
  }

  /** Of the {@link #finalEdges} under a last change that wins: the removals that found no edge. */
  public long unmatchedRemovals() {
    return unmatchedRemovals;
  }
}
