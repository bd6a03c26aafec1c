package io.pivotstream.benchmarks;

import io.pivotstream.schemas.Json;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Option;

/**
 * A benchmark's results, by row and column in the order given. A subcommand takes one as a picocli
 * mixin, which gives it {@code --json}.
 *
 * <p>The table is Markdown, ready for the docs. The JSON is {@code {"row":{"column":figure}}}, with
 * medians alone; the table then goes to standard error, so that the spread is still seen.
 */
public final class Report {
  @Option(names = "--json", description = "Prints JSON, and the table on standard error.")
  boolean json;

  private final Map<String, Map<String, Cell>> rows = new LinkedHashMap<>();
  private final Set<String> columns = new LinkedHashSet<>();
  private final List<String> notes = new ArrayList<>();
  private boolean measured;

  private record Cell(Object value, String text) {}

  /** Adds a figure that varies between repeats. */
  public void add(String row, String column, Measurement measurement) {
    String spread = String.format(Locale.ROOT, " +/-%.0f%%", 100 * measurement.spread());
    add(row, column, measurement.median(), format(measurement.median()) + spread);
    measured = true;
  }

  /** Adds a derived figure, such as a ratio. */
  public void add(String row, String column, double figure) {
    add(row, column, figure, format(figure));
  }

  /** Adds a count. */
  public void add(String row, String column, long count) {
    add(row, column, count, String.format(Locale.ROOT, "%,d", count));
  }

  /** Adds a value for the JSON, and the text that stands for it in the table. */
  public void add(String row, String column, Object value, String text) {
    columns.add(column);
    rows.computeIfAbsent(row, name -> new LinkedHashMap<>()).put(column, new Cell(value, text));
  }

  /** Adds a line under the table, for units and method. */
  public void note(String line) {
    notes.add(line);
  }

  /** Prints everything. The heading says what the rows are. */
  public void print(String heading) {
    PrintStream out = json ? System.err : System.out;
    table(heading).forEach(out::println);
    out.println();
    notes.forEach(out::println);
    if (measured) {
      out.println("Figures with +/- are medians of their repeats, with half the range.");
    }
    out.printf(
        "Java %s, %s %s, %d cores.%n",
        Runtime.version(),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors());
    if (json) {
      Map<String, Map<String, Object>> values = new LinkedHashMap<>();
      rows.forEach(
          (row, cells) -> {
            Map<String, Object> line = new LinkedHashMap<>();
            cells.forEach((column, cell) -> line.put(column, cell.value()));
            values.put(row, line);
          });
      System.out.println(new String(Json.write(values), StandardCharsets.UTF_8));
    }
  }

  private List<String> table(String heading) {
    List<List<String>> lines = new ArrayList<>();
    List<String> header = new ArrayList<>(List.of(heading));
    header.addAll(columns);
    lines.add(header);
    lines.add(header.stream().map(column -> "---").toList());
    rows.forEach(
        (row, cells) -> {
          List<String> line = new ArrayList<>(List.of(row));
          for (String column : columns) {
            Cell cell = cells.get(column);
            line.add(cell == null ? "" : cell.text());
          }
          lines.add(line);
        });
    StringBuilder layout = new StringBuilder("|");
    for (int column = 0; column < header.size(); column++) {
      int width = 0;
      for (List<String> line : lines) {
        width = Math.max(width, line.get(column).length());
      }
      layout.append(column == 0 ? " %-" : " %").append(width).append("s |");
    }
    return lines.stream().map(line -> layout.toString().formatted(line.toArray())).toList();
  }

  /** Three significant digits, or all of the whole part. */
  static String format(double figure) {
    double size = Math.abs(figure);
    int decimals = size >= 100 || size == 0 ? 0 : 2 - (int) Math.floor(Math.log10(size));
    return String.format(Locale.ROOT, "%,." + decimals + "f", figure);
  }
}
