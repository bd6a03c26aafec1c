package io.pivotstream.http.rules;

import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.schemas.Rule;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A rule as the API gives and takes it, with its id among its fields. */
public record RuleWithId(String id, Rule.Type type, String u, String v, @Nullable String note) {
  public static RuleWithId of(String id, Rule rule) {
    return new RuleWithId(id, rule.type(), rule.u(), rule.v(), rule.note());
  }

  /** The rule that has this id, which must be one of the set's. */
  public static RuleWithId in(RuleSet rules, String id) {
    return of(id, Objects.requireNonNull(rules.rule(id), id));
  }
}
