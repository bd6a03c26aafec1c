package io.pivotstream.http.rules;

import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.http.InstanceParts;
import io.pivotstream.http.requests.Paging;
import io.pivotstream.http.requests.Parameters;
import io.pivotstream.run.rules.RuleBook;
import io.pivotstream.schemas.Rule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Lists the rules as they are now, on the coordinator, which knows what the last run obeyed. */
public final class RuleListing {
  private static final String APPLIED = "applied";
  private static final String SET_ASIDE = "setAside";
  private static final int NAMED_WINNERS = 10;

  /**
   * One rule, and how it stands among the rules as they are now.
   *
   * @param covered whether the last good run knew of it
   * @param setAsideBy the first few of the newer rules that together contradict it
   */
  record Entry(
      String id,
      Rule.Type type,
      String u,
      String v,
      @Nullable String note,
      String status,
      boolean covered,
      @Nullable List<RuleWithId> setAsideBy,
      @Nullable Integer setAsideByTotal) {}

  /**
   * A page of rules, newest first. {@code applied} and {@code setAside} count the whole graph's.
   *
   * @param unavailable why the graph has no rules topic, if it has none
   */
  public record Page(
      @Nullable String run,
      int applied,
      int setAside,
      boolean changedSinceRun,
      @Nullable String unavailable,
      int total,
      @Nullable Integer next,
      List<Entry> rules) {}

  /** Ids, newest first, so that a page of a million rules need not walk them all. */
  private record Index(List<String> all, List<String> applied, List<String> setAside) {
    static Index of(List<String> ids, RuleSet rules) {
      return new Index(
          ids,
          ids.stream().filter(id -> !rules.isSetAside(id)).toList(),
          ids.stream().filter(rules::isSetAside).toList());
    }

    List<String> with(@Nullable String status) {
      return status == null ? all : status.equals(APPLIED) ? applied : setAside;
    }
  }

  private record Obeyed(String run, RuleBook.Version rules) {}

  private final InstanceParts parts;
  private final Map<RuleSet, Index> indexes = Collections.synchronizedMap(new WeakHashMap<>());

  public RuleListing(InstanceParts parts) {
    this.parts = parts;
  }

  public Page list(Parameters query) throws InterruptedException {
    Paging paging = query.paging();
    String status = query.choice("status", APPLIED, SET_ASIDE);
    String vertex = query.text("vertex");
    Obeyed last =
        parts.read(published -> new Obeyed(published.run(), published.rules())).orElse(null);
    RuleBook.Version now = parts.rules().current();
    RuleSet rules = now.ruleSet();
    Index whole = indexes.computeIfAbsent(rules, key -> Index.of(newestFirst(now), key));
    List<String> ids =
        (vertex.isEmpty() ? whole : Index.of(rules.idsAbout(vertex), rules)).with(status);
    return new Page(
        last == null ? null : last.run(),
        whole.applied().size(),
        whole.setAside().size(),
        changedSince(last, now, whole.all()),
        parts.rules().whyUnavailable().orElse(null),
        ids.size(),
        paging.next(ids.size()),
        paging.of(ids.size(), at -> entry(ids.get(at), now, last)));
  }

  private static List<String> newestFirst(RuleBook.Version version) {
    List<String> ids = new ArrayList<>(version.rules().keySet());
    Collections.reverse(ids);
    return ids;
  }

  /** If the run knew of the newest rule, then only a withdrawal can have come since. */
  private boolean changedSince(
      @Nullable Obeyed last, RuleBook.Version now, List<String> newestFirst) {
    if (last == null) {
      return !newestFirst.isEmpty();
    }
    // A new coordinator lacks rules that compaction has dropped, so ask the summary.
    int known =
        parts
            .history()
            .lastSuccess()
            .filter(run -> run.id().equals(last.run()))
            .map(run -> run.rules() == null ? 0 : run.rules().applied() + run.rules().setAside())
            .orElse(last.rules().rules().size());
    return known != newestFirst.size()
        || (!newestFirst.isEmpty() && !last.rules().covers(now, newestFirst.get(0)));
  }

  private static Entry entry(String id, RuleBook.Version now, @Nullable Obeyed last) {
    RuleSet rules = now.ruleSet();
    RuleWithId rule = RuleWithId.in(rules, id);
    List<String> winners = rules.isSetAside(id) ? rules.setAsideBy(id) : null;
    return new Entry(
        id,
        rule.type(),
        rule.u(),
        rule.v(),
        rule.note(),
        winners == null ? APPLIED : SET_ASIDE,
        last != null && last.rules().covers(now, id),
        winners == null
            ? null
            : new Paging(0, NAMED_WINNERS)
                .of(winners.size(), at -> RuleWithId.in(rules, winners.get(at))),
        winners == null ? null : winners.size());
  }
}
