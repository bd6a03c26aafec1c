package io.pivotstream.files.formats;

import static io.pivotstream.files.table.Table.NONE;

import io.pivotstream.files.FileKind;
import io.pivotstream.files.GraphFile;
import io.pivotstream.files.IdScope;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.edges.SuspiciousIds;
import io.pivotstream.files.roles.LabelRoles;
import io.pivotstream.files.table.Cells;
import io.pivotstream.files.table.ColumnName;
import io.pivotstream.files.table.ColumnPair;
import io.pivotstream.files.table.Row;
import io.pivotstream.files.table.RowSample;
import io.pivotstream.files.table.Table;
import io.pivotstream.files.table.TableHeading;
import io.pivotstream.files.table.TextTable;
import io.pivotstream.files.text.InputFiles;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.input.Excerpt;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a table that gives each vertex a cluster. */
public final class LabelTableReader {
  private static final int MAX_COLUMNS_TO_COMPARE = 100;

  private final Table table;
  private final ReadOptions options;
  private final @Nullable GraphFile graph;
  private final LabelRoles roles;

  /** Read only where the graph's ids have their data set before them. */
  private final int dataSet;

  private final Map<String, String> clusters = new LinkedHashMap<>();

  /** Lets the members of a cluster share one string. */
  private final Map<String, String> clusterIds = new HashMap<>();

  private final LineCount placeholders;

  private LabelTableReader(Table table, ReadOptions options, @Nullable GraphFile graph) {
    this.table = table;
    this.options = options;
    this.graph = graph;
    roles = new LabelRoles(table, options, graph);
    dataSet = graph != null && graph.idScope() != IdScope.AUTO ? roles.dataSet() : NONE;
    placeholders = new LineCount(table.source());
  }

  /** The graph, if there is one, helps to tell the columns, and says how its ids are qualified. */
  public static CollectedLabels read(
      InputFiles files, ReadOptions options, @Nullable GraphFile graph) {
    Predicate<Row> known =
        row ->
            LabelRoles.areKnown(row.names()) || ColumnName.hasAll(row.names(), options.columns());
    Predicate<List<Row>> headed =
        rows ->
            rows.stream().limit(TableHeading.MAX_ROWS_ABOVE).anyMatch(known)
                || startsWithNames(rows, graph);
    Table table =
        TableOpener.labelsOrRules(files, options, known, rows -> headed.test(rows) ? true : null);
    if (table.names().isEmpty()) {
      throw files.source().error("the file has no labels.");
    }
    if (table instanceof TextTable text) {
      text.limitWidth(Math.max(2, table.names().size()));
    }
    LabelTableReader reader = new LabelTableReader(table, options, graph);
    reader.readRows();
    reader.refusePairs();
    return reader.finish();
  }

  /**
   * Whether the first full row has no number or vertex, and two signs of a header: a word above
   * codes such as r1, or a name such as id.
   */
  private static boolean startsWithNames(List<Row> sample, @Nullable GraphFile graph) {
    int width = new RowSample(sample).width();
    List<Row> rows = sample.stream().dropWhile(title -> title.width() < width).toList();
    Predicate<String> data =
        cell -> Cells.isNumber(cell) || (graph != null && graph.hasVertex(cell));
    if (rows.size() < 3 || rows.get(0).cells().stream().anyMatch(data)) {
      return false;
    }
    Row first = rows.get(0);
    RowSample below = new RowSample(rows).from(1);
    List<ColumnName> names = first.names();
    long signs =
        IntStream.range(0, Math.min(names.size(), MAX_COLUMNS_TO_COMPARE))
            .filter(at -> !Cells.isMissing(first.cell(at)) && !Cells.isCode(first.cell(at)))
            .filter(
                at -> below.column(at).all(Cells::isCode) || LabelRoles.isVertexName(names.get(at)))
            .count();
    return first.width() == width && signs >= 2;
  }

  private void readRows() {
    table.select(new ColumnPair(roles.vertex(), roles.cluster()), List.of(dataSet));
    while (table.next()) {
      String vertex = table.unguardedId(roles.vertex());
      String cluster = table.unguardedId(roles.cluster());
      if (vertex.isEmpty() || cluster.isEmpty()) {
        throw table.misfit(
            "expected a vertex and its cluster, found "
                + ((vertex + cluster).isEmpty()
                    ? "neither"
                    : "only " + Excerpt.quote(vertex + cluster)));
      }
      table.checkWidth();
      String prefix = dataSet == NONE ? "" : table.cell(dataSet) + ":";
      boolean qualified =
          prefix.isEmpty()
              || (graph != null && graph.hasVertex(vertex))
              || vertex.startsWith(prefix);
      put(qualified ? vertex : prefix + vertex, cluster);
    }
  }

  private void put(String vertex, String cluster) {
    if (Cells.isPlaceholder(cluster)) {
      placeholders.add(table.line());
    }
    String earlier = clusters.put(vertex, clusterIds.computeIfAbsent(cluster, id -> id));
    if (earlier == null) {
      return;
    }
    String remedy = "Give each vertex one row, with the vertex before its cluster.";
    if (dataSet == NONE && roles.dataSet() != NONE && graph != null && graph.hasDataSets()) {
      remedy =
          "If these are records of two data sets, use --qualify-ids. Otherwise give each vertex one row.";
    } else if (options.kind() == FileKind.TRUTH && !roles.isClusterNamed()) {
      remedy = "Give each vertex one row or, if each row is a match, use --truth-pairs.";
    }
    throw table.error(
        "%s is labelled twice, %s and %s. %s"
            .formatted(
                Excerpt.quote(vertex), Excerpt.quote(earlier), Excerpt.quote(cluster), remedy));
  }

  /**
   * A truth whose entities are mostly vertices that it leaves unlabelled may be a list of pairs. It
   * is in doubt if it would then join nothing, or if its rows are edges.
   */
  private void refusePairs() {
    if (graph == null
        || options.kind() != FileKind.TRUTH
        || !options.columns().isEmpty()
        || roles.isClusterNamed()) {
      return;
    }
    GraphFile pairs = graph;
    boolean twoTables = pairs.idScope() == IdScope.TWO_TABLES;
    long strangers =
        clusters.values().stream()
            .filter(
                id ->
                    twoTables
                        ? pairs.hasVertex("right:" + id)
                        : pairs.hasVertex(id) && !clusters.containsKey(id))
            .count();
    boolean unqualified = twoTables && clusters.keySet().stream().noneMatch(pairs::hasVertex);
    if (2 * strangers > clusters.size()
        && (twoTables
            ? unqualified
            : clusterIds.size() == clusters.size()
                || 2 * rowsThatAreEdges(pairs) > clusters.size())) {
      throw roles.mayBePairs(roles.vertex(), roles.cluster());
    }
  }

  private long rowsThatAreEdges(GraphFile pairs) {
    return IntStream.range(0, pairs.size())
        .filter(
            edge -> {
              String u = pairs.id(pairs.u(edge));
              String v = pairs.id(pairs.v(edge));
              return v.equals(clusters.get(u)) || u.equals(clusters.get(v));
            })
        .count();
  }

  private CollectedLabels finish() {
    List<String> notices =
        TableOpener.notices(table, List.of(roles.vertex(), roles.cluster(), dataSet));
    notices.addAll(roles.notices());
    placeholders.noteRows(
        notices, "Kept %s with a label such as NULL or N/A, which is a cluster like any other.");
    String twins = SuspiciousIds.lookalikeClusters(clusterIds.keySet());
    if (twins != null) {
      notices.add(twins);
    }
    String description =
        "Read %s (%s, vertex in %s%s, cluster in %s): %s, %s."
            .formatted(
                table.source().name(),
                table.form(),
                table.describe(roles.vertex()),
                dataSet == NONE ? "" : ", data set in " + table.describe(dataSet),
                table.describe(roles.cluster()),
                LineCount.count(clusters.size(), "vertex"),
                LineCount.count(clusterIds.size(), "cluster"));
    return new CollectedLabels(clusters, description, notices);
  }
}
