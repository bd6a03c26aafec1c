package io.pivotstream.cli.options;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.console.Terminal;
import io.pivotstream.client.RefusedException;
import io.pivotstream.files.FileFormat;
import io.pivotstream.files.FileKind;
import io.pivotstream.files.GraphFile;
import io.pivotstream.files.IdScope;
import io.pivotstream.files.LabelFile;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.RuleFile;
import io.pivotstream.files.ScoreUse;
import io.pivotstream.input.ScoreRange;
import io.pivotstream.schemas.Rule;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read a graph file, where its content leaves that open. */
public final class FileOptions {
  public static final String DESCRIPTION =
      "An edge list or a change file, perhaps gzipped, or a folder of its parts; - for standard input.";

  public static final String RULES_DESCRIPTION =
      "Rules to obey: rows of same or different and two ids, or JSON Lines. The later of two that conflict wins.";

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      completionCandidates = OptionValues.Formats.class,
      description = "One of ${COMPLETION-CANDIDATES}. Default: auto.")
  FileFormat format = FileFormat.AUTO;

  @Option(
      names = "--columns",
      paramLabel = "U,V[,SCORE]",
      description = "The columns of the two ids and the score, by name or by number from 1.")
  @Nullable String columns;

  @Option(
      names = "--two-tables",
      description = "The two ids are of different tables. Vertices become left:ID and right:ID.")
  boolean twoTables;

  @Option(
      names = "--qualify-ids",
      description =
          "Where rows name each id's data set, make vertices DATASET:ID even if no id is in two.")
  boolean qualifyIds;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "For a file that is not UTF-8, UTF-16 or Windows-1252.")
  @Nullable Charset encoding;

  @Option(names = "--header", description = "The first row names the columns.")
  boolean header;

  @Option(names = "--no-header", description = "The first row is an edge.")
  boolean noHeader;

  @Option(names = "--no-comments", description = "Lines that start with # or %% are rows too.")
  boolean noComments;

  public GraphFile read(Path file, ScoreOptions scores, Invocation invocation) {
    return read(
        file,
        scores.weighted() ? ScoreUse.WEIGH : ScoreUse.FILTER,
        scores.minScore,
        scores.range,
        invocation);
  }

  /** Reads and checks the whole file, and says how it was read. */
  public GraphFile read(
      Path file,
      ScoreUse use,
      @Nullable Double minScore,
      @Nullable ScoreRange range,
      Invocation invocation) {
    if (header && noHeader) {
      throw new RefusedException("--header and --no-header contradict each other. Give one.");
    }
    if (twoTables && qualifyIds) {
      throw new RefusedException("--two-tables and --qualify-ids contradict each other. Give one.");
    }
    ReadOptions options =
        new ReadOptions(
            FileKind.GRAPH,
            format,
            split(columns),
            minScore,
            encoding,
            (header || noHeader) ? Boolean.valueOf(header) : null,
            !noComments,
            use,
            range,
            twoTables ? IdScope.TWO_TABLES : qualifyIds ? IdScope.DATA_SET : IdScope.AUTO);
    invocation.progress().beginOnTerminal("Reading the file");
    GraphFile graph = GraphFile.read(file, options);
    invocation.progress().close();
    invocation.terminal().notice(graph.description());
    graph.notices().forEach(invocation.terminal()::notice);
    return graph;
  }

  /** The same for a file of this graph's labels. */
  public LabelFile readLabels(
      Path file, @Nullable String labelColumns, GraphFile graph, Terminal terminal) {
    return report(
        LabelFile.read(file, forOtherFile(FileKind.LABELS, labelColumns), graph), terminal);
  }

  /** Of these options only the encoding applies to a file that is not the graph. */
  ReadOptions forOtherFile(FileKind kind, @Nullable String itsColumns) {
    return ReadOptions.of(kind, split(itsColumns), encoding);
  }

  static LabelFile report(LabelFile labels, Terminal terminal) {
    terminal.notice(labels.description());
    labels.notices().forEach(terminal::notice);
    return labels;
  }

  /** The same for a file of rules about this graph. With no file there are none. */
  public Map<String, Rule> readRules(@Nullable Path file, GraphFile graph, Terminal terminal) {
    if (file == null) {
      return Map.of();
    }
    RuleFile rules = RuleFile.read(file, encoding);
    terminal.notice(rules.description());
    rules.notices().forEach(terminal::notice);
    rules.noticesAbout(graph).forEach(terminal::notice);
    return rules.toMap();
  }

  private static List<String> split(@Nullable String columns) {
    return columns == null ? List.of() : List.of(columns.split(",", -1));
  }

  public static void requireOneStandardInput(@Nullable Path... files) {
    if (Arrays.stream(files).filter(Path.of("-")::equals).count() > 1) {
      throw new RefusedException("Only one of the files can be - (standard input).");
    }
  }
}
