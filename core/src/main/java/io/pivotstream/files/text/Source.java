package io.pivotstream.files.text;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.files.InputException;
import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A file or folder as messages name it. A folder's lines are numbered on from one part to the next,
 * and this class turns such a number back into a part and its own line.
 */
public final class Source {
  private final String name;

  /** Each part's path, by the number of its first line. */
  private final NavigableMap<Long, Path> parts = new TreeMap<>();

  private String unit = "line";

  Source(String name) {
    this.name = name;
  }

  public String name() {
    return name;
  }

  /** For a format that has rows but no lines. */
  public void countRows() {
    unit = "row";
  }

  public void beginPart(long firstLine, Path part) {
    parts.put(firstLine, part);
  }

  /** Whether a part starts after the one line, and no later than the other. */
  public boolean startsPartBetween(long after, long line) {
    return parts.size() > 1 && requireNonNullElse(parts.floorKey(line), 0L) > after;
  }

  /** Such as "line 7", or "line 7 of part-2.csv". */
  public String place(long line) {
    Map.Entry<Long, Path> part = parts.floorEntry(line);
    return part == null
        ? unit + " " + line
        : "%s %d of %s".formatted(unit, line - part.getKey() + 1, part.getValue().getFileName());
  }

  public InputException error(long line, String problem) {
    Map.Entry<Long, Path> part = parts.floorEntry(line);
    return part == null
        ? new InputException(name, line, problem)
        : new InputException(part.getValue().toString(), line - part.getKey() + 1, problem);
  }

  public InputException error(String problem) {
    return new InputException(name, problem);
  }
}
