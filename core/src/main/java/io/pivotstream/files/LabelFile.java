package io.pivotstream.files;

import io.pivotstream.files.formats.CollectedLabels;
import io.pivotstream.files.formats.LabelTableReader;
import io.pivotstream.files.formats.TruthPairsReader;
import io.pivotstream.files.text.InputFiles;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A file that gives each vertex a cluster: {@link LabelWriter}'s, another program's, or the truth.
 * It may be saved in any way that a graph's table may.
 */
public final class LabelFile {
  private final String name;
  private final CollectedLabels read;

  private LabelFile(InputFiles files, CollectedLabels read) {
    this.name = files.source().name();
    this.read = read;
  }

  /** Reads labels with no options, and with no graph to go by. */
  public static LabelFile read(Path file) {
    return read(file, ReadOptions.of(FileKind.LABELS, List.of(), null), null);
  }

  /**
   * Reads a file or folder, or standard input for {@code -}.
   *
   * @param graph what the labels are of. Where its ids name their data sets, so will theirs.
   * @throws InputException if the file cannot be read, leaves in doubt what it means, or labels a
   *     vertex twice
   */
  public static LabelFile read(Path file, ReadOptions options, @Nullable GraphFile graph) {
    return InputFiles.read(file, files -> read(files, options, graph));
  }

  static LabelFile read(InputFiles files, ReadOptions options, @Nullable GraphFile graph) {
    return new LabelFile(files, LabelTableReader.read(files, options, graph));
  }

  /** Reads a truth that is a list of matching pairs, whose ids are qualified as the graph's are. */
  public static LabelFile readPairs(Path file, ReadOptions options, GraphFile graph) {
    ReadOptions scoped = options.withIdScope(graph.idScope());
    return InputFiles.read(
        file, files -> new LabelFile(files, TruthPairsReader.read(files, scoped, graph)));
  }

  /** The file's name, as messages give it. */
  public String name() {
    return name;
  }

  /** One line that says how the file was read and what it holds. */
  public String description() {
    return read.description();
  }

  /** What was left out or guessed, a line for each. */
  public List<String> notices() {
    return List.copyOf(read.notices());
  }

  public int size() {
    return read.clusters().size();
  }

  public @Nullable String clusterOf(String vertex) {
    return read.clusters().get(vertex);
  }

  /** Each vertex's cluster, in the file's order. */
  public Map<String, String> toMap() {
    return Collections.unmodifiableMap(read.clusters());
  }
}
