package io.pivotstream.cli;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** Reads the labels that a command prints, if their ids need no quotes. */
final class CsvLabels {
  private CsvLabels() {}

  static Collection<List<String>> clusters(String csv) {
    return csv.lines()
        .skip(1)
        .map(row -> row.split(","))
        .collect(
            Collectors.groupingBy(
                row -> row[1], Collectors.mapping(row -> row[0], Collectors.toList())))
        .values();
  }
}
