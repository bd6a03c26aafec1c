package io.pivotstream.clustering.rules;

import static io.pivotstream.clustering.rules.Groups.NO_RULE;

import io.pivotstream.clustering.graph.Members;
import io.pivotstream.schemas.Rule;
import io.pivotstream.schemas.Summary;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rules with their contradictions settled. From the newest to the oldest, each is <em>applied</em>
 * unless it contradicts those applied so far, and is otherwise <em>set aside</em>. The vertices
 * that applied {@code same} rules connect are a <em>group</em>. Immutable, and tied to no graph.
 */
public final class RuleSet {
  private static final int ABSENT = -1;
  private static final int EXAMPLES = 5;
  private static final int RULES_IN_AN_EXAMPLE = 3;

  public static final RuleSet NONE = of(Map.of());

  // Rules are numbered from the oldest, and vertices as the rules name them.
  private final List<String> ids;
  private final List<Rule> rules;
  private final Object2IntOpenHashMap<String> ruleNumbers = new Object2IntOpenHashMap<>();
  private final List<String> vertices = new ArrayList<>();
  private final Object2IntOpenHashMap<String> vertexNumbers = new Object2IntOpenHashMap<>();

  /** Rule r names vertices {@code ends[2r]} and {@code ends[2r + 1]}. */
  private final int[] ends;

  private final Members endsByVertex;
  private final BitSet setAside = new BitSet();

  /** The {@code same} rules that first joined two groups, which are a spanning tree of each. */
  private final BitSet links = new BitSet();

  /** For a {@code same} rule that is set aside, the {@code different} rule in its way. */
  private final Int2IntOpenHashMap obstacles = new Int2IntOpenHashMap();

  private final int[] groups;
  private final Members groupMembers;
  private final LongOpenHashSet separatedGroups = new LongOpenHashSet();

  private RuleSet(Map<String, Rule> oldestFirst) {
    ids = List.copyOf(oldestFirst.keySet());
    rules = List.copyOf(oldestFirst.values());
    ruleNumbers.defaultReturnValue(ABSENT);
    vertexNumbers.defaultReturnValue(ABSENT);
    ends = new int[2 * rules.size()];
    for (int rule = 0; rule < rules.size(); rule++) {
      ruleNumbers.put(ids.get(rule), rule);
      ends[2 * rule] = number(rules.get(rule).u());
      ends[2 * rule + 1] = number(rules.get(rule).v());
    }
    endsByVertex = Members.of(ends, vertices.size());
    groups = applyNewestFirst();
    groupMembers = Members.of(groups);
    applied(Rule.Type.DIFFERENT)
        .forEach(rule -> separatedGroups.add(groupPair(end(rule, 0), end(rule, 1))));
  }

  /** Takes the rules by their ids, in a map that keeps their order. */
  public static RuleSet of(Map<String, Rule> oldestFirst) {
    return new RuleSet(oldestFirst);
  }

  /** The number of rules, applied or not. */
  public int size() {
    return rules.size();
  }

  public @Nullable Rule rule(String id) {
    int rule = ruleNumbers.getInt(id);
    return rule == ABSENT ? null : rules.get(rule);
  }

  public boolean isSetAside(String id) {
    int rule = ruleNumbers.getInt(id);
    return rule != ABSENT && setAside.get(rule);
  }

  /**
   * The ids of newer rules that together contradict this one, newest first; none if it is applied.
   */
  public List<String> setAsideBy(String id) {
    if (!isSetAside(id)) {
      return List.of();
    }
    int rule = ruleNumbers.getInt(id);
    int u = end(rule, 0);
    int v = end(rule, 1);
    if (!obstacles.containsKey(rule)) {
      return newestFirst(path(u, v));
    }
    int obstacle = obstacles.get(rule);
    int side = groups[end(obstacle, 0)] == groups[u] ? 0 : 1;
    return newestFirst(
        IntStream.concat(
            IntStream.of(obstacle),
            IntStream.concat(path(u, end(obstacle, side)), path(v, end(obstacle, 1 - side)))));
  }

  /** The ids of the rules that name the vertex, applied or not, newest first. */
  public List<String> idsAbout(String vertex) {
    return newestFirst(about(vertexNumbers.getInt(vertex)));
  }

  /**
   * The ids of the applied rules that bind the vertex, newest first: the {@code same} rules that
   * name it, and the {@code different} rules that name any member of its group.
   */
  public List<String> holding(String vertex) {
    int number = vertexNumbers.getInt(vertex);
    return newestFirst(
        members(number)
            .flatMap(
                member ->
                    about(member)
                        .filter(
                            rule ->
                                member == number || rules.get(rule).type() == Rule.Type.DIFFERENT))
            .filter(rule -> !setAside.get(rule)));
  }

  /** The vertex and all that must share its cluster. */
  public List<String> group(String vertex) {
    int number = vertexNumbers.getInt(vertex);
    return number == ABSENT ? List.of(vertex) : members(number).mapToObj(vertices::get).toList();
  }

  /** The other vertex of each applied {@code different} rule that names this one. */
  public List<String> apartFrom(String vertex) {
    int number = vertexNumbers.getInt(vertex);
    return about(number)
        .filter(rule -> !setAside.get(rule) && rules.get(rule).type() == Rule.Type.DIFFERENT)
        .mapToObj(rule -> vertices.get(otherEnd(rule, number)))
        .toList();
  }

  /** The vertices of the rules that only one of the two sets applies. */
  public Set<String> verticesRuledOtherwiseBy(RuleSet other) {
    Set<String> found = new LinkedHashSet<>();
    addUnmatched(other, found);
    other.addUnmatched(this, found);
    return found;
  }

  private void addUnmatched(RuleSet other, Set<String> found) {
    for (int number = setAside.nextClearBit(0);
        number < size();
        number = setAside.nextClearBit(number + 1)) {
      Rule rule = rules.get(number);
      if (other.isSetAside(ids.get(number)) || !rule.equals(other.rule(ids.get(number)))) {
        found.add(rule.u());
        found.add(rule.v());
      }
    }
  }

  /** Whether the applied rules put the two together, or keep them apart. */
  public boolean settles(String u, String v) {
    int one = vertexNumbers.getInt(u);
    int another = vertexNumbers.getInt(v);
    return one != ABSENT
        && another != ABSENT
        && (groups[one] == groups[another] || separatedGroups.contains(groupPair(one, another)));
  }

  /** Null if there are no rules. */
  public Summary.@Nullable Rules summary() {
    if (rules.isEmpty()) {
      return null;
    }
    int lost = setAside.cardinality();
    return new Summary.Rules(
        rules.size() - lost,
        lost,
        setAside.stream().limit(EXAMPLES).mapToObj(this::example).toList());
  }

  /** The vertices that exist, edge or no edge, because an applied {@code same} rule names them. */
  public List<String> verticesKept() {
    return applied(Rule.Type.SAME)
        .flatMap(rule -> IntStream.of(end(rule, 0), end(rule, 1)))
        .mapToObj(vertices::get)
        .toList();
  }

  /** The numbers of the applied rules of one type. */
  IntStream applied(Rule.Type type) {
    return IntStream.range(0, rules.size())
        .filter(rule -> !setAside.get(rule) && rules.get(rule).type() == type);
  }

  /** The number of a rule's first or second vertex. */
  int end(int rule, int side) {
    return ends[2 * rule + side];
  }

  /** The ids of the vertices, by their numbers. */
  List<String> vertices() {
    return vertices;
  }

  private int number(String vertex) {
    if (vertexNumbers.putIfAbsent(vertex, vertices.size()) == ABSENT) {
      vertices.add(vertex);
    }
    return vertexNumbers.getInt(vertex);
  }

  private int[] applyNewestFirst() {
    Groups growing = new Groups(vertices.size());
    for (int rule = rules.size() - 1; rule >= 0; rule--) {
      int u = end(rule, 0);
      int v = end(rule, 1);
      if (rules.get(rule).type() == Rule.Type.DIFFERENT) {
        if (growing.together(u, v)) {
          setAside.set(rule);
        } else {
          growing.separate(u, v, rule);
        }
      } else if (growing.separatedBy(u, v) != NO_RULE) {
        setAside.set(rule);
        obstacles.put(rule, growing.separatedBy(u, v));
      } else if (!growing.together(u, v)) {
        growing.join(u, v);
        links.set(rule);
      }
    }
    return growing.roots();
  }

  /** The links between two vertices of a group. Older links add to the tree, but change no path. */
  private IntStream path(int from, int to) {
    Int2IntOpenHashMap reachedBy = new Int2IntOpenHashMap();
    reachedBy.put(from, NO_RULE);
    IntArrayList queue = IntArrayList.of(from);
    for (int next = 0; !reachedBy.containsKey(to); next++) {
      int vertex = queue.getInt(next);
      for (int rule : about(vertex).filter(links::get).toArray()) {
        if (!reachedBy.containsKey(otherEnd(rule, vertex))) {
          reachedBy.put(otherEnd(rule, vertex), rule);
          queue.add(otherEnd(rule, vertex));
        }
      }
    }
    return IntStream.iterate(to, at -> at != from, at -> otherEnd(reachedBy.get(at), at))
        .map(reachedBy::get);
  }

  private int otherEnd(int rule, int vertex) {
    return end(rule, end(rule, 0) == vertex ? 1 : 0);
  }

  private IntStream about(int vertex) {
    return listed(endsByVertex, vertex).map(end -> end / 2);
  }

  private IntStream members(int vertex) {
    return listed(groupMembers, vertex == ABSENT ? ABSENT : groups[vertex]);
  }

  private static IntStream listed(Members members, int key) {
    return key == ABSENT
        ? IntStream.empty()
        : IntStream.range(members.first(key), members.end(key)).map(members::vertex);
  }

  private long groupPair(int u, int v) {
    return (long) Math.min(groups[u], groups[v]) << Integer.SIZE | Math.max(groups[u], groups[v]);
  }

  private List<String> newestFirst(IntStream numbers) {
    int[] negated = numbers.map(rule -> -rule).sorted().distinct().toArray();
    return Arrays.stream(negated).mapToObj(rule -> ids.get(-rule)).toList();
  }

  private String example(int number) {
    Rule rule = rules.get(number);
    List<String> winners = setAsideBy(ids.get(number));
    int shown = Math.min(RULES_IN_AN_EXAMPLE, winners.size());
    return "Rule \"%s\", that \"%s\" and \"%s\" are %s, is set aside for the newer \"%s\"%s."
        .formatted(
            ids.get(number),
            rule.u(),
            rule.v(),
            rule.type() == Rule.Type.SAME ? "the same" : "different",
            String.join("\", \"", winners.subList(0, shown)),
            winners.size() > shown ? " and " + (winners.size() - shown) + " more" : "");
  }
}
