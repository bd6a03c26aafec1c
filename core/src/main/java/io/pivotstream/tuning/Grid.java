package io.pivotstream.tuning;

import io.pivotstream.clustering.graph.Prices;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The settings that a {@link Tuner} may try: a few values of each option, in every combination. */
final class Grid {
  private static final List<Double> THRESHOLDS =
      List.of(
          0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75,
          0.8, 0.85, 0.9, 0.95, 0.98, 0.99);

  private static final List<Double> MISSING =
      List.of(0.0, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0);

  /** Places along the options. A minimum of -1 is none. */
  record Point(int threshold, int missing, int minimum, boolean distinctSources) {}

  private final List<Double> minimums;
  private final boolean hasSources;

  /**
   * @param minimums the minimum scores to try, ascending
   * @param hasSources whether to try distinct sources
   */
  Grid(List<Double> minimums, boolean hasSources) {
    this.hasSources = hasSources;
    this.minimums = minimums;
  }

  Settings settings(Point point) {
    return new Settings(
        new Prices(THRESHOLDS.get(point.threshold()), MISSING.get(point.missing())),
        point.minimum() < 0 ? null : minimums.get(point.minimum()),
        point.distinctSources(),
        false);
  }

  /** Points spread over the grid. The defaults come first. */
  List<Point> starts() {
    List<Point> starts = new ArrayList<>();
    for (double threshold : List.of(0.5, 0.3, 0.7, 0.1, 0.9)) {
      for (double missing : List.of(0.01, 0.1, 0.001, 1.0)) {
        starts.add(new Point(THRESHOLDS.indexOf(threshold), MISSING.indexOf(missing), -1, false));
        if (hasSources && (missing == 0.01 || missing == 1)) {
          starts.add(new Point(THRESHOLDS.indexOf(threshold), MISSING.indexOf(missing), -1, true));
        }
      }
    }
    for (int minimum = 0; minimum < minimums.size(); minimum++) {
      for (double missing : List.of(0.001, 0.1)) {
        starts.add(new Point(THRESHOLDS.indexOf(0.1), MISSING.indexOf(missing), minimum, false));
      }
    }
    return starts;
  }

  /** The points a step away along one option, or two along the finely divided threshold. */
  List<Point> around(Point point) {
    int threshold = point.threshold();
    int missing = point.missing();
    int minimum = point.minimum();
    boolean distinct = point.distinctSources();
    return Stream.of(-1, 1)
        .flatMap(
            step ->
                Stream.of(
                    new Point(threshold + step, missing, minimum, distinct),
                    new Point(threshold + 2 * step, missing, minimum, distinct),
                    new Point(threshold, missing + step, minimum, distinct),
                    new Point(threshold, missing, minimum + step, distinct),
                    new Point(threshold, missing, minimum, hasSources && step > 0)))
        .filter(near -> near.threshold() >= 0 && near.threshold() < THRESHOLDS.size())
        .filter(near -> near.missing() >= 0 && near.missing() < MISSING.size())
        .filter(near -> near.minimum() >= -1 && near.minimum() < minimums.size())
        .toList();
  }
}
