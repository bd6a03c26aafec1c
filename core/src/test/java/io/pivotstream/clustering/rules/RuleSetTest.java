package io.pivotstream.clustering.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.schemas.Rule;
import io.pivotstream.schemas.Summary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class RuleSetTest {
  private static final List<String> IDS = List.of("abcdefghij".split(""));

  @Property(seed = "1", tries = 200)
  void theNewestRulesWin(@ForAll long seed, @ForAll @IntRange(min = 1, max = 30) int count) {
    Map<String, Rule> rules = RandomRules.among(IDS, count, new Random(seed));
    Map<String, Rule> applied = RandomRules.applied(rules);
    List<String> byAge = List.copyOf(rules.keySet());

    RuleSet set = RuleSet.of(rules);

    for (String id : byAge) {
      List<String> winners = set.setAsideBy(id);
      assertThat(set.isSetAside(id)).isEqualTo(!applied.containsKey(id));
      assertThat(winners)
          .allMatch(
              winner -> applied.containsKey(winner) && byAge.indexOf(winner) > byAge.indexOf(id));
      assertThat(
              RandomRules.contradictory(
                  Stream.concat(Stream.of(id), winners.stream()).map(rules::get).toList()))
          .isEqualTo(set.isSetAside(id));
    }
    for (String u : IDS) {
      assertThat(set.group(u))
          .containsExactlyInAnyOrderElementsOf(RandomRules.group(u, applied.values()));
      for (String v : IDS.subList(0, IDS.indexOf(u))) {
        assertThat(set.settles(u, v))
            .isEqualTo(RandomRules.together(u, v, applied.values(), false) != null);
      }
    }
    assertThat(set.summary().applied()).isEqualTo(applied.size());
    assertThat(set.summary().setAside()).isEqualTo(count - applied.size());
  }

  @Test
  void saysWhichRulesBindAVertexAndWhichLost() {
    Map<String, Rule> rules = new LinkedHashMap<>();
    rules.put("old", Rule.same("ann", "bob"));
    rules.put("alias", Rule.same("ann", "anne"));
    rules.put("apart", Rule.different("anne", "bob"));

    RuleSet set = RuleSet.of(rules);

    assertThat(set.idsAbout("ann")).containsExactly("alias", "old");
    assertThat(set.holding("ann")).containsExactly("apart", "alias");
    assertThat(set.holding("nobody")).isEmpty();
    assertThat(set.verticesKept()).containsExactly("ann", "anne");
    assertThat(set.summary())
        .isEqualTo(
            new Summary.Rules(
                2,
                1,
                List.of(
                    "Rule \"old\", that \"ann\" and \"bob\" are the same, is set aside for the newer \"apart\", \"alias\".")));
    assertThat(RuleSet.NONE.summary()).isNull();
  }
}
