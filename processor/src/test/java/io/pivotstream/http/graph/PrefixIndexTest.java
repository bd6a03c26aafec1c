package io.pivotstream.http.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.resident.ResidentGraph;
import io.pivotstream.clustering.resident.UpdateSolver;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Scores;
import io.pivotstream.testing.Changes;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PrefixIndexTest {
  @Property(seed = "1", tries = 30)
  void aPrefixFindsWhatAScanFindsAsVerticesComeAndGo(@ForAll long seed) {
    Random random = new Random(seed);
    Supplier<String> word =
        () ->
            random
                .ints(1 + random.nextInt(3), 0, 9)
                .mapToObj(List.of("a", "A", "b", "ë", "Ë", "/", "😀", "\0", "person/")::get)
                .collect(Collectors.joining());
    Ranking ranking = new Ranking(seed, Budget.DEFAULT, 1);
    Solution first =
        Solver.solve(Changes.gather(List.of(), ranking), Labelling.empty(), Options.DEFAULT);
    ResidentGraph graph =
        new ResidentGraph(first.graph(), Storage.HEAP).labelled(first.labelling(), null);
    UpdateSolver solver = new UpdateSolver(graph, first, Options.DEFAULT, RuleSet.NONE);
    Set<String> ids = new HashSet<>();
    PrefixIndex index = PrefixIndex.EMPTY;

    for (int update = 0; update < 3; update++) {
      for (String id : Stream.generate(word).limit(40).toList()) {
        solver.apply(
            !ids.add(id) && ids.remove(id), id.getBytes(UTF_8), "~".getBytes(UTF_8), Scores.MAX);
      }
      solver.solve(Storage.HEAP);
      index = index.updated(graph);

      for (String prefix : Stream.concat(Stream.of(""), Stream.generate(word).limit(20)).toList()) {
        PrefixIndex.Matches matches = index.find(graph, prefix);
        assertThat(
                IntStream.range(matches.first(), matches.first() + matches.count())
                    .map(index::vertex))
            .map(graph::id)
            .containsExactlyInAnyOrderElementsOf(
                Stream.concat(ids.stream(), Stream.of("~"))
                    .filter(id -> id.regionMatches(true, 0, prefix, 0, prefix.length()))
                    .toList());
      }
    }
  }
}
