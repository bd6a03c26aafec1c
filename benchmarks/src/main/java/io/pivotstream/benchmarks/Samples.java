package io.pivotstream.benchmarks;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.LinkedHashMap;
import java.util.Map;

/** Collects the figures of repeats that each yield several. */
final class Samples {
  private final Map<String, DoubleArrayList> figures = new LinkedHashMap<>();

  void add(String name, double figure) {
    System.err.println(name + ": " + Report.format(figure));
    figures.computeIfAbsent(name, first -> new DoubleArrayList()).add(figure);
  }

  /** Adds a row for each figure. */
  void addTo(Report report, String column) {
    figures.forEach(
        (name, repeats) -> report.add(name, column, Measurement.of(repeats.toDoubleArray())));
  }
}
