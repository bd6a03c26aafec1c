package io.pivotstream.files.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.pivotstream.files.text.Line;
import io.pivotstream.files.text.LineReader;
import io.pivotstream.input.Excerpt;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.StrictJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A file with a JSON object on each line, seen as a table whose columns are paths like a.b. */
public final class JsonLinesReader {
  private static final int MAX_PATHS = 500;
  private static final int MAX_PATH_LENGTH = 200;

  private final LineReader lines;
  private long line;
  private String text = "";

  public JsonLinesReader(LineReader lines) {
    this.lines = lines;
  }

  /** Whether the first line that is not a comment opens a JSON object. */
  public static boolean fits(LineReader lines) {
    return lines.sample().stream()
        .filter(JsonLinesReader::hasContent)
        .limit(1)
        .anyMatch(first -> Cells.trim(first.text()).matches("(?s)\\{\\s*([\"'}].*)?"));
  }

  /** The paths of the plain values in the first lines. */
  public List<String> paths() {
    Set<String> paths = new LinkedHashSet<>();
    lines.checkSample();
    for (Line sampled : lines.sample()) {
      if (hasContent(sampled)) {
        parse(sampled, (name, json) -> collect(name, json, paths));
      }
    }
    if (line == 0) {
      throw lines.error("the file has no JSON objects.");
    }
    return List.copyOf(paths);
  }

  private static void collect(String path, JsonParser json, Set<String> paths)
      throws IOException, MalformedException {
    if (path.length() > MAX_PATH_LENGTH || paths.size() == MAX_PATHS) {
      return;
    }
    if (json.currentToken() == JsonToken.START_OBJECT) {
      StrictJson.readFields(json, (name, inner) -> collect(path + "." + name, inner, paths));
    } else if (json.currentToken().isScalarValue()) {
      paths.add(path);
    }
  }

  /**
   * The values at these paths on the next line, or null at the end of the file. The first two must
   * be ids. The others come as text, and are null where the line has no such field.
   */
  public @Nullable List<@Nullable String> next(List<String> paths) {
    Line next = lines.next();
    while (next != null && !hasContent(next)) {
      next = lines.next();
    }
    if (next == null) {
      return null;
    }
    List<@Nullable String> values = Arrays.asList(new String[paths.size()]);
    parse(next, (name, json) -> pick(name, json, paths, values));
    return values;
  }

  /** One of the two ids out of {@link #next}. */
  public String id(List<@Nullable String> values, List<String> paths, int which) {
    String id = values.get(which);
    if (id == null) {
      throw lines.error(line, Excerpt.quote(paths.get(which)) + " is missing. Mend the line.");
    }
    return id;
  }

  /** The line that was read last. */
  public long line() {
    return line;
  }

  /** Its text, without padding. */
  public String text() {
    return text;
  }

  private static void pick(
      String path, JsonParser json, List<String> paths, List<@Nullable String> values)
      throws IOException, MalformedException {
    int index = paths.indexOf(path);
    if (index >= 0) {
      StrictJson.checkFirst(path, values.get(index));
      values.set(index, index < 2 ? StrictJson.id(path, json) : json.getText());
    } else if (json.currentToken() == JsonToken.START_OBJECT) {
      String prefix = path + ".";
      if (paths.stream().anyMatch(wanted -> wanted.startsWith(prefix))) {
        StrictJson.readFields(json, (name, inner) -> pick(prefix + name, inner, paths, values));
      }
    }
  }

  private void parse(Line source, StrictJson.FieldReader reader) {
    line = source.number();
    text = Cells.trim(source.text());
    try {
      StrictJson.readObject(text.toCharArray(), 0, text.length(), reader);
    } catch (MalformedException e) {
      boolean spread = text.endsWith("{") || text.endsWith(",");
      String remedy =
          spread ? "Put one whole object on each line, as jq -c does." : "Mend the line.";
      throw lines.error(line, e.reason() + ". " + remedy);
    }
  }

  private static boolean hasContent(Line line) {
    return !Cells.trim(line.text()).isEmpty() && !RowReader.isComment(line.text());
  }

  /** Each path without the objects around its last name. */
  public static List<String> lastNames(List<String> paths) {
    List<String> names = new ArrayList<>();
    paths.forEach(path -> names.add(path.substring(path.lastIndexOf('.') + 1)));
    return names;
  }
}
