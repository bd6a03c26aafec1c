package io.pivotstream.tuning;

import java.util.List;

/**
 * What a {@link Tuner} found. Each figure is that of a first run at the default effort.
 *
 * @param ranked best first, with the other two among them
 * @param components connected components at their best threshold
 */
public record Tuning(List<Trial> ranked, Trial defaults, Trial components) {
  public Tuning {
    ranked = List.copyOf(ranked);
  }

  public Trial best() {
    return ranked.get(0);
  }
}
