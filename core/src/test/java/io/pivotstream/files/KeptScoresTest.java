package io.pivotstream.files;

import static io.pivotstream.files.Samples.edges;
import static io.pivotstream.files.Samples.read;
import static io.pivotstream.files.Samples.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The scores that a file's pairs end up with, against plain maps. */
class KeptScoresTest {
  private static final String SCALE = "--weighted --score-range 0,4 --min-score 1";

  private record Change(boolean remove, String u, String v, int score) {
    Set<String> pair() {
      return Set.of(u, v);
    }
  }

  @Property(seed = "1", tries = 20)
  void anEdgeListKeepsEachPairsHighestScore(@ForAll Random random) {
    StringBuilder text = new StringBuilder("u,v,score\n");
    Map<Set<String>, Double> expected = new HashMap<>();
    for (Change row : changes(random, 3000, 60)) {
      text.append(row.u() + "," + row.v() + "," + row.score() + "\n");
      if (row.score() >= 1) {
        expected.merge(row.pair(), row.score() / 4.0, Math::max);
      }
    }

    assertThat(weights(read(text.toString(), SCALE))).isEqualTo(expected);
  }

  @Example
  void probabilitiesUnderAVerdictsNameAreScoresThoughTheFirstThousandsAreSure() {
    String file = "u,v,prediction\n" + "a,b,1.0\n".repeat(2_000) + "c,d,0.97\n";
    Map<Set<String>, Double> expected = Map.of(Set.of("a", "b"), 1.0, Set.of("c", "d"), 0.97);
    String whole = file.replace("1.0", "1");

    assertThat(weights(read(file, "--weighted"))).isEqualTo(expected);
    assertThat(weights(read(whole, "--weighted --columns u,v,prediction"))).isEqualTo(expected);
    assertThat(refusal(whole, "--weighted")).contains("expected match or no match");
  }

  @Property(seed = "1", tries = 20)
  void inASetAnAddReplacesTheScore(@ForAll Random random) {
    List<Change> changes = changes(random, 2000, 20);
    Map<Set<String>, Double> expected = new HashMap<>();
    long unmatched = 0;
    for (Change change : changes) {
      boolean absent = expected.remove(change.pair()) == null;
      unmatched += change.remove() && absent && change.score() >= 1 ? 1 : 0;
      if (!change.remove() && change.score() >= 1) {
        expected.put(change.pair(), change.score() / 4.0);
      }
    }

    GraphFile left = read(text(changes) + "- z z\n", SCALE).finalEdges(true);

    assertThat(weights(left)).isEqualTo(expected);
    assertThat(left.unmatchedRemovals()).isEqualTo(unmatched);
  }

  @Property(seed = "1", tries = 20)
  void aCountedRemovalTakesBackAnAddWithItsScore(@ForAll Random random) {
    List<Change> changes = changes(random, 2000, 20);
    Map<Map.Entry<Set<String>, Integer>, Integer> counts = new HashMap<>();
    changes.forEach(
        change ->
            counts.merge(
                Map.entry(change.pair(), change.score()), change.remove() ? -1 : 1, Integer::sum));
    Map<Set<String>, Double> expected = new HashMap<>();
    counts.forEach(
        (scored, count) -> {
          if (count > 0 && scored.getValue() >= 1) {
            expected.merge(scored.getKey(), scored.getValue() / 4.0, Math::max);
          }
        });

    assertThat(weights(read(text(changes), SCALE).finalEdges(false))).isEqualTo(expected);
  }

  @Example
  void scoresBeyondTheRangeAreClipped() {
    GraphFile file =
        read("u,v,score\na,b,-inf\nb,c,-5\nc,d,11\n", "--weighted --score-range -10,10");

    assertThat(weights(file).values()).containsExactlyInAnyOrder(0.0, 0.25, 1.0);
    assertThat(file.score(0)).isFinite();
  }

  @Example
  void jsonMayGiveItsFirstScoreOrOperationLate() {
    String start = "{\"u\":1,\"v\":2}\n".repeat(2000);
    String late = "{\"op\":\"add\",\"u\":1,\"v\":2,\"score\":0.25}\n";

    assertThat(edges(read(start + late, "--weighted").finalEdges(true)))
        .containsExactly("1~2:0.25");
    assertThat(refusal(start.replace("}", ",\"score\":1}") + late, "--min-score 0.5"))
        .startsWith("g:2001: a change after rows");
  }

  private static List<Change> changes(Random random, int count, int vertices) {
    List<Change> changes = new ArrayList<>();
    while (changes.size() < count) {
      int u = random.nextInt(vertices);
      int v = (u + random.nextInt(1, vertices)) % vertices;
      changes.add(new Change(random.nextBoolean(), "v" + u, "v" + v, random.nextInt(5)));
    }
    return changes;
  }

  private static String text(List<Change> changes) {
    StringBuilder text = new StringBuilder();
    for (Change change : changes) {
      text.append(
          "%s %s %s %d\n"
              .formatted(change.remove() ? "-" : "+", change.u(), change.v(), change.score()));
    }
    return text.toString();
  }

  private static Map<Set<String>, Double> weights(GraphFile file) {
    Map<Set<String>, Double> weights = new HashMap<>();
    for (int i = 0; i < file.size(); i++) {
      assertThat(weights.put(Set.of(file.id(file.u(i)), file.id(file.v(i))), file.weight(i)))
          .isNull();
    }
    return weights;
  }
}
