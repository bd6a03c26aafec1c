package io.pivotstream.http.graph;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solver;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PrefixIndexTest {
  @Property(seed = "1", tries = 30)
  void aPrefixFindsWhatAScanFinds(@ForAll long seed) {
    Random random = new Random(seed);
    Supplier<String> word =
        () ->
            random
                .ints(1 + random.nextInt(3), 0, 7)
                .mapToObj(List.of("a", "A", "b", "ë", "Ë", "/", "😀")::get)
                .collect(Collectors.joining());
    List<String> ids = Stream.generate(word).limit(40).distinct().toList();
    Ranking ranking = new Ranking(seed, Budget.DEFAULT, 1);
    Labelling labelling =
        Solver.solve(Changes.gather(Graphs.clique(ids), ranking), Labelling.empty(), Options.PIVOT)
            .labelling();
    PrefixIndex index = new PrefixIndex(labelling);
    for (String prefix : Stream.concat(Stream.of(""), Stream.generate(word).limit(20)).toList()) {
      PrefixIndex.Matches matches = index.find(labelling, prefix);
      assertThat(IntStream.range(0, matches.count()).map(at -> index.member(matches.first() + at)))
          .map(labelling::id)
          .containsExactlyInAnyOrderElementsOf(
              ids.stream()
                  .filter(id -> id.regionMatches(true, 0, prefix, 0, prefix.length()))
                  .toList());
    }
  }
}
