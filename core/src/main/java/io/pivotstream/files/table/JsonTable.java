package io.pivotstream.files.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.pivotstream.files.text.Line;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.files.text.Source;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.StrictJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file with a JSON object on each line, seen as a table whose columns are paths like a.b. */
public final class JsonTable implements Table {
  private static final int MAX_PATHS = 500;
  private static final int MAX_PATH_LENGTH = 200;

  /** Python writes a missing number as NaN, which is no JSON. */
  private static final Pattern STRING_OR_NAN = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"?|NaN");

  private final LineReader lines;
  private final List<ColumnName> names = new ArrayList<>();
  private final Map<String, Integer> columns = new HashMap<>();
  private final List<Map<Integer, String>> sample = new ArrayList<>();

  /** The columns that some line has had. */
  private final BitSet seen = new BitSet();

  private final BitSet selected = new BitSet();
  private final @Nullable String[] cells = new String[MAX_PATHS + 2];
  private ColumnPair ids = new ColumnPair(NONE, NONE);
  private long line;
  private String text = "";

  public JsonTable(LineReader lines) {
    this.lines = lines;
    lines.checkSample();
    for (Line sampled : lines.sample()) {
      if (hasContent(sampled)) {
        Map<Integer, String> row = new HashMap<>();
        parse(sampled, (column, path, json) -> row.put(column, json.getText()));
        sample.add(row);
      }
    }
    if (sample.isEmpty()) {
      throw lines.error("the file has no JSON objects.");
    }
  }

  /** Whether the first line that is not a comment opens a JSON object. */
  public static boolean fits(LineReader lines) {
    return lines.sample().stream()
        .filter(JsonTable::hasContent)
        .limit(1)
        .anyMatch(first -> Cells.trim(first.text()).matches("(?s)\\{\\s*([\"'}].*)?"));
  }

  /** The column of a field that the first lines may have left out. There is room for two. */
  public int expect(String path) {
    return columns.computeIfAbsent(
        path,
        absent -> {
          names.add(ColumnName.ofPath(path));
          return names.size() - 1;
        });
  }

  @Override
  public boolean hasOrder() {
    return false;
  }

  @Override
  public boolean hasSeen(int column) {
    return seen.get(column);
  }

  /** Whether the current line has a selected field. */
  public boolean has(int column) {
    return cells[column] != null;
  }

  /** The whole of the current line, without padding. */
  public String text() {
    return text;
  }

  @Override
  public Source source() {
    return lines.source();
  }

  @Override
  public List<ColumnName> names() {
    return names;
  }

  @Override
  public ColumnSample sample(int column) {
    return new ColumnSample(sample.stream().map(row -> row.getOrDefault(column, "")).toList());
  }

  @Override
  public void select(ColumnPair ids, List<Integer> others) {
    this.ids = ids;
    Stream.concat(Stream.of(ids.first(), ids.second()), others.stream())
        .filter(column -> column != NONE)
        .forEach(selected::set);
  }

  @Override
  public boolean next() {
    Line next = lines.next();
    while (next != null && !hasContent(next)) {
      next = lines.next();
    }
    if (next == null) {
      return false;
    }
    Arrays.fill(cells, 0, names.size(), null);
    parse(next, this::pick);
    requireId(ids.first());
    requireId(ids.second());
    return true;
  }

  @Override
  public long line() {
    return line;
  }

  @Override
  public String cell(int column) {
    return Objects.requireNonNullElse(cells[column], "");
  }

  @Override
  public String form() {
    return lines.description() + ", JSON Lines";
  }

  @Override
  public List<String> notices() {
    return lines.notices();
  }

  @Override
  public String describe(int... fields) {
    return list(fields);
  }

  private void requireId(int column) {
    if (column != NONE && cells[column] == null) {
      throw lines.error(line, show(column) + " is missing. Mend the line.");
    }
  }

  private void pick(int column, String path, JsonParser json)
      throws IOException, MalformedException {
    if (selected.get(column)) {
      StrictJson.checkFirst(path, cells[column]);
      cells[column] = ids.has(column) ? StrictJson.id(path, json) : json.getText();
    }
  }

  @FunctionalInterface
  private interface ValueReader {
    void read(int column, String path, JsonParser json) throws IOException, MalformedException;
  }

  private void parse(Line source, ValueReader reader) {
    line = source.number();
    text = Cells.trim(source.text());
    if (text.contains("NaN")) {
      text = STRING_OR_NAN.matcher(text).replaceAll(JsonTable::nullForNan);
    }
    try {
      StrictJson.readObject(
          text.toCharArray(), 0, text.length(), (name, json) -> visit(name, json, reader));
    } catch (MalformedException e) {
      boolean spread = text.endsWith("{") || text.endsWith(",");
      String remedy =
          spread ? "Put one whole object on each line, as jq -c does." : "Mend the line.";
      throw lines.error(line, e.reason() + ". " + remedy);
    }
  }

  private void visit(String path, JsonParser json, ValueReader reader)
      throws IOException, MalformedException {
    int column = columns.getOrDefault(path, NONE);
    boolean wanted = column != NONE && selected.get(column);
    if (json.currentToken() == JsonToken.START_OBJECT && !wanted) {
      if (path.length() < MAX_PATH_LENGTH) {
        StrictJson.readFields(json, (name, inner) -> visit(path + "." + name, inner, reader));
      }
    } else if (column != NONE || (names.size() < MAX_PATHS && path.length() <= MAX_PATH_LENGTH)) {
      column = column == NONE ? expect(path) : column;
      seen.set(column);
      reader.read(column, path, json);
    }
  }

  private static String nullForNan(MatchResult token) {
    return token.group().equals("NaN") ? "null" : "$0";
  }

  private static boolean hasContent(Line line) {
    return !Cells.trim(line.text()).isEmpty() && !RowReader.isComment(line.text());
  }
}
