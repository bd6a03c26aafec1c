package io.pivotstream.cli.options;

import io.pivotstream.cli.console.Terminal;
import io.pivotstream.files.FileKind;
import io.pivotstream.files.GraphFile;
import io.pivotstream.files.LabelFile;
import io.pivotstream.files.ReadOptions;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read the file of {@code --truth}. */
public final class TruthOptions {
  @Option(
      names = "--truth-columns",
      paramLabel = "VERTEX,CLUSTER",
      description =
          "The truth's columns, by name or by number from 1. With --truth-pairs, U,V[,MATCH].")
  @Nullable String columns;

  @Option(names = "--truth-pairs", description = "The truth is a list of matching pairs.")
  boolean pairs;

  /** Reads the truth about a graph, and says how it was read. */
  public LabelFile read(Path file, GraphFile graph, FileOptions reading, Terminal terminal) {
    ReadOptions options = reading.forOtherFile(FileKind.TRUTH, columns);
    return FileOptions.report(
        pairs ? LabelFile.readPairs(file, options, graph) : LabelFile.read(file, options, graph),
        terminal);
  }
}
