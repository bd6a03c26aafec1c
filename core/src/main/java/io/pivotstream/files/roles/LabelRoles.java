package io.pivotstream.files.roles;

import static io.pivotstream.files.table.ColumnName.keys;
import static io.pivotstream.files.table.Table.NONE;

import io.pivotstream.files.FileKind;
import io.pivotstream.files.GraphFile;
import io.pivotstream.files.InputException;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.table.ColumnName;
import io.pivotstream.files.table.ColumnPair;
import io.pivotstream.files.table.ColumnSample;
import io.pivotstream.files.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each column of a table of labels is for, and the signs by which that is known. */
public final class LabelRoles {
  private static final Set<String> VERTICES =
      keys("vertex vertexid node nodeid uniqueid recordid recid");
  private static final Set<String> RECORDS = keys("id record");
  private static final Set<String> NAMES = keys("name item");

  private static final Set<String> CLUSTERS = keys("cluster");
  private static final Set<String> ENTITIES = keys("entity");
  private static final Set<String> GROUPS = keys("community group segment modularityclass");
  private static final Set<String> CLASSES = keys("label class component partition truth");
  private static final Set<String> TRUTHS = keys("true truth gold ground");

  /** Clusters that were replaced, or are of another level, as in old_cluster and subcluster. */
  private static final Pattern OTHER_CLUSTERS =
      Pattern.compile("(old|prev|previous|prior|former|initial|sub|super|parent)cluster");

  /** These change nothing at the end of a name, as in cluster_id. */
  private static final Pattern SUFFIX = Pattern.compile("(?<=.)(id|no|number|label)$");

  private final Table table;
  private final ColumnsOption option;
  private final @Nullable GraphFile graph;
  private final boolean truth;
  private final List<String> notices = new ArrayList<>();
  private final int vertex;
  private final int cluster;
  private final int dataSet;

  /**
   * Gives the roles.
   *
   * @param graph what the labels are of, whose ids and edges are signs too
   * @throws InputException if the vertex or the cluster could be in several columns, or in none
   */
  public LabelRoles(Table table, ReadOptions options, @Nullable GraphFile graph) {
    this.table = table;
    this.graph = graph;
    option = new ColumnsOption(table, options);
    truth = options.kind() == FileKind.TRUTH;
    List<Integer> given = option.given();
    if (given.size() > 2) {
      throw table.refuse(
          options.kind().columnsOption + " takes a vertex and its cluster, and no third column.");
    }
    List<Integer> chosen = given.isEmpty() ? find() : given;
    vertex = chosen.get(0);
    cluster = chosen.get(1);
    List<Integer> sets =
        Candidates.best(
            table.columnsExcept(chosen),
            column -> table.name(column).key().equals("sourcedataset"),
            column -> table.name(column).is(IdsByName.DATA_SETS),
            column -> table.name(column).is(IdsByName.ORIGINS));
    dataSet = sets.size() == 1 ? sets.get(0) : NONE;
  }

  /** Whether these are a header's names, whatever stands below them. */
  public static boolean areKnown(List<ColumnName> names) {
    return names.stream().anyMatch(LabelRoles::isVertexName)
        && names.stream().anyMatch(name -> isExactly(name, CLUSTERS, ENTITIES, GROUPS, CLASSES));
  }

  public int vertex() {
    return vertex;
  }

  public int cluster() {
    return cluster;
  }

  /** The column that names each vertex's data set, or {@link Table#NONE}. */
  public int dataSet() {
    return dataSet;
  }

  /** What the graph had to settle. */
  public List<String> notices() {
    return notices;
  }

  /** Whether the cluster's column is named as one. */
  public boolean isClusterNamed() {
    return soundsLikeCluster(cluster);
  }

  /** Refuses a table whose rows may be pairs of vertices. */
  public InputException mayBePairs(int first, int second) {
    String asLabels = option.picking(List.of(first, second));
    return table.refuse(
        truth
            ? "the rows look like pairs of vertices. Use --truth-pairs if each is a match, or %s for a vertex and its entity."
                .formatted(asLabels)
            : "these are edges, not labels. Only the first file is a graph. Use %s if they are a vertex and its cluster."
                .formatted(asLabels));
  }

  private List<Integer> find() {
    refusePairs();
    List<List<Integer>> readings = new ArrayList<>();
    for (int vertexColumn : vertices()) {
      clusters(vertexColumn).forEach(column -> readings.add(List.of(vertexColumn, column)));
    }
    if (readings.isEmpty()) {
      throw table.refuse(
          "expected a vertex and its cluster, found only "
              + table.listAll()
              + ". Give each vertex a row with both.");
    }
    if (readings.size() == 1) {
      return readings.get(0);
    }
    List<Integer> usual = List.of(readings.get(0).get(0), readings.get(0).get(0) + 1);
    List<List<Integer>> others = readings.stream().filter(each -> !each.equals(usual)).toList();
    if (!readings.contains(usual) || !graphRulesOut(others, usual)) {
      throw table.refuse(
          "cannot tell which columns hold the vertex and its cluster. Use "
              + option.offer(readings)
              + ".");
    }
    notices.add(
        "Took %s for the clusters, since it follows the vertex and fits the graph far better than any other. If that is wrong, use %s."
            .formatted(table.describe(usual.get(1)), option.offer(others)));
    return usual;
  }

  /**
   * The graph only confirms the column after the vertex. To pick whichever fits it best would
   * flatter the labels that are to be judged.
   */
  private boolean graphRulesOut(List<List<Integer>> others, List<Integer> usual) {
    if (graph == null || !table.hasOrder()) {
      return false;
    }
    ColumnSample vertices = table.sample(usual.get(0));
    GraphFit fit = GraphFit.of(graph, vertices, table.sample(usual.get(1)));
    for (List<Integer> other : others) {
      if (!other.get(0).equals(usual.get(0))
          || soundsLikeCluster(other.get(1))
          || !fit.isFarBetterThan(GraphFit.of(graph, vertices, table.sample(other.get(1))))) {
        return false;
      }
    }
    return true;
  }

  /** Labelled pairs have an id and a label too, but no column that is named as a cluster. */
  private void refusePairs() {
    List<Integer> all = table.columns();
    if (all.stream()
        .anyMatch(column -> isExactly(table.name(column), CLUSTERS, ENTITIES, GROUPS))) {
      return;
    }
    boolean vertexNamed =
        all.stream().anyMatch(column -> is(column, VERTICES) || is(column, RECORDS));
    IdsByName idsByName = new IdsByName(table);
    for (ColumnPair ends :
        idsByName.best().stream().filter(pair -> idsByName.isPaired(pair.first())).toList()) {
      if (ends.isUsual()
          || table.name(ends.first()).isId()
          || (ends.first() < 2 && !vertexNamed && !areKnown(table.names()))) {
        throw mayBePairs(ends.first(), ends.second());
      }
    }
  }

  private List<Integer> vertices() {
    List<Integer> possible = possibleVertices();
    List<Integer> known =
        possible.stream()
            .filter(column -> graph != null && table.sample(column).any(graph::hasVertex))
            .toList();
    // A column named id that only numbers the rows is no surer than customer_id beside it.
    return Candidates.outermost(
        table,
        Candidates.best(
            known.isEmpty() ? possible : known,
            column -> is(column, VERTICES),
            column -> is(column, RECORDS) && !table.sample(column).numbersRows(),
            column -> is(column, RECORDS) || (isOtherId(column) && !known.isEmpty()),
            column -> is(column, NAMES) || isOtherId(column),
            this::opensTheRowBeforeItsCluster,
            column -> !table.name(column).isMeasure(),
            column -> true));
  }

  /** The first column, those that are named so, and failing a sure name any that could be. */
  private List<Integer> possibleVertices() {
    List<Integer> columns = table.columnsExcept(index());
    int first = columns.stream().filter(column -> !soundsLikeCluster(column)).findFirst().orElse(0);
    boolean named =
        columns.stream().anyMatch(column -> is(column, VERTICES) || is(column, RECORDS));
    Predicate<Integer> other = column -> isOtherId(column) || (!named && mayHoldVertices(column));
    return columns.stream()
        .filter(
            column ->
                column == first
                    || isVertexName(table.name(column))
                    || (columns.size() > 2 && other.test(column)))
        .toList();
  }

  private boolean isOtherId(int column) {
    return table.name(column).isId()
        && !soundsLikeCluster(column)
        && !table.sample(column).repeats();
  }

  private boolean mayHoldVertices(int column) {
    ColumnSample sample = table.sample(column);
    return !soundsLikeCluster(column) && sample.mayHoldIds() && !sample.repeats();
  }

  private boolean opensTheRowBeforeItsCluster(int column) {
    return column == index().size() && !describes(column) && clusters(column).contains(column + 1);
  }

  /** The column of row numbers, if there is one. */
  private List<Integer> index() {
    return table.startsWithIndex() ? List.of(0) : List.of();
  }

  private List<Integer> clusters(int vertexColumn) {
    List<Integer> free =
        table.columnsExcept(index()).stream().filter(column -> column != vertexColumn).toList();
    List<Integer> named = namedClusters(vertexColumn, free);
    if (!named.isEmpty() || free.size() < 2) {
      return Candidates.outermost(table, named.isEmpty() ? free : named);
    }
    // Nothing is sure now, so any column that groups the rows may be the one.
    List<Integer> possible = free.stream().filter(this::mayHoldClusters).toList();
    Predicate<Integer> groups = column -> table.sample(column).repeats();
    Predicate<Integer> telling = column -> soundsLikeCluster(column) || table.name(column).isId();
    Predicate<Integer> next = column -> column == vertexColumn + 1;
    boolean anyTelling = possible.stream().anyMatch(groups.and(telling));
    return Candidates.best(
        possible.isEmpty() ? free : possible,
        groups.and(telling.or(next)).or(this::soundsLikeCluster).and(column -> anyTelling),
        groups.or(next).or(this::soundsLikeCluster),
        column -> true);
  }

  /** Labels often carry the truth along, and the truth a program's clusters. */
  private List<Integer> namedClusters(int vertexColumn, List<Integer> free) {
    Predicate<Integer> others =
        column -> OTHER_CLUSTERS.matcher(stem(table.name(column))).matches();
    Predicate<Integer> clusters = column -> endsIn(column, CLUSTERS) && !others.test(column);
    Predicate<Integer> groups = column -> isExactly(table.name(column), ENTITIES, GROUPS);
    Predicate<Integer> sure =
        truth
            ? clusters.or(column -> endsIn(column, ENTITIES) || isTruth(column))
            : clusters.and(column -> !isTruth(column));
    // A name such as kmeans_cluster is no surer than community, or than old_cluster.
    boolean onlyQualified =
        free.stream().anyMatch(clusters.and(sure))
            && free.stream().noneMatch(column -> isExactly(table.name(column), CLUSTERS));
    return Candidates.best(
        free,
        column -> !truth && areOurOwn(vertexColumn, column),
        onlyQualified ? sure.or(groups).or(others) : sure,
        groups,
        column -> isExactly(table.name(column), CLASSES) && table.sample(column).repeats());
  }

  /** Whether the columns are as pivotstream writes its labels, whatever was added after them. */
  private boolean areOurOwn(int vertexColumn, int column) {
    return table.name(vertexColumn).text().equals("vertex")
        && table.name(column).text().equals("cluster")
        && column == vertexColumn + 1;
  }

  /** Whether the column is named as something that a record has. */
  private boolean describes(int column) {
    ColumnName name = table.name(column);
    return name.isAttribute()
        || name.isMeasure()
        || name.is(IdsByName.DATA_SETS)
        || name.is(IdsByName.ORIGINS);
  }

  private boolean mayHoldClusters(int column) {
    ColumnSample sample = table.sample(column);
    return soundsLikeCluster(column)
        || (!describes(column)
            && sample.mayHoldIds()
            && (sample.distinct() > 1 || sample.size() < 4));
  }

  private boolean soundsLikeCluster(int column) {
    return isTruth(column)
        || Stream.of(CLUSTERS, ENTITIES, GROUPS, CLASSES).anyMatch(words -> endsIn(column, words));
  }

  /** As true_id and gold_cluster are, and true_name is not. */
  private boolean isTruth(int column) {
    return table.name(column).has(TRUTHS) && !table.name(column).isAttribute();
  }

  /** As z_cluster and cluster_id end in "cluster", and cluster_size does not. */
  private boolean endsIn(int column, Set<String> words) {
    return words.stream().anyMatch(stem(table.name(column))::endsWith);
  }

  private boolean is(int column, Set<String> keys) {
    return table.name(column).is(keys);
  }

  public static boolean isVertexName(ColumnName name) {
    return name.is(VERTICES) || name.is(RECORDS) || name.is(NAMES);
  }

  @SafeVarargs
  private static boolean isExactly(ColumnName name, Set<String>... keys) {
    boolean any = false;
    for (Set<String> some : keys) {
      any |= some.contains(stem(name));
    }
    return any;
  }

  private static String stem(ColumnName name) {
    return SUFFIX.matcher(name.key()).replaceFirst("");
  }
}
