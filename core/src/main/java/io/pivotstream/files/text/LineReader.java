package io.pivotstream.files.text;

import io.pivotstream.files.InputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** A file's lines, however they end, in a bounded buffer. A folder's parts follow each other. */
public final class LineReader {
  public static final int LIMIT = 1 << 20;

  public static final int SAMPLE_LINES = 1000;

  private final InputFiles files;
  private final @Nullable Charset given;
  private final @Nullable Charset fallback;

  private final Queue<Line> ahead = new ArrayDeque<>();
  private final List<Line> sample;

  private TextDecoder encoding;
  private int part;

  /** What was guessed of an earlier part's encoding. */
  private List<String> guesses = List.of();

  private char[] buffer = new char[16 << 10];
  private int start;
  private int end;
  private boolean exhausted;
  private long number = 1;

  /** Reads the first lines. {@link TextDecoder} explains the charsets. */
  public LineReader(InputFiles files, @Nullable Charset given, @Nullable Charset fallback) {
    this.files = files;
    this.given = given;
    this.fallback = fallback;
    encoding = open(0);
    long held = 0;
    for (Line line = read(); line != null; line = read()) {
      ahead.add(line);
      held += line.text().length();
      if (line.partial() || ahead.size() == SAMPLE_LINES || held > 2 * LIMIT) {
        break;
      }
    }
    sample = List.copyOf(ahead);
  }

  private TextDecoder open(int index) {
    files.beginPart(index, number);
    try {
      return new TextDecoder(files.source(), files.text(index).content(), given, fallback);
    } catch (IOException e) {
      throw FileBytes.failure(files.partName(index), e);
    }
  }

  public Source source() {
    return files.source();
  }

  /** The first lines, from which to tell the file's form. {@link #next} still gives them. */
  public List<Line> sample() {
    return sample;
  }

  /** The next line, or null at the end. */
  public @Nullable Line next() {
    Line line = nextPiece();
    if (line != null && line.partial()) {
      throw tooLong(line);
    }
    return line;
  }

  /** Like {@link #next}, but a line over the limit comes in pieces, cut at spaces. */
  public @Nullable Line nextPiece() {
    return ahead.isEmpty() ? read() : ahead.remove();
  }

  /** Refuses a line over the limit before any guess can be made from its first piece. */
  public void checkSample() {
    Line last = sample.isEmpty() ? null : sample.get(sample.size() - 1);
    if (last != null && last.partial()) {
      throw tooLong(last);
    }
  }

  public InputException tooLong(Line line) {
    return error(
        line.number(), "the line is over the limit of 1 MiB. Put each row on its own line.");
  }

  public InputException error(long line, String problem) {
    return source().error(line, problem);
  }

  public InputException error(String problem) {
    return source().error(problem);
  }

  /** How the bytes were read, such as "gzip, UTF-8". Final once the last line has been read. */
  public String description() {
    return files.packaging() + encoding.name();
  }

  public List<String> notices() {
    return guesses.isEmpty() ? encoding.notices() : guesses;
  }

  private @Nullable Line read() {
    while (!has(0) && part + 1 < files.partCount()) {
      guesses = notices();
      encoding = open(++part);
      exhausted = false;
    }
    int length = 0;
    while (length <= LIMIT && has(length)) {
      char[] chars = buffer;
      int at = start + length;
      while (at < end && chars[at] != '\n' && chars[at] != '\r') {
        at++;
      }
      length = at - start;
      if (at < end) {
        break;
      }
    }
    if (length > LIMIT) {
      int cut = LIMIT;
      while (cut > 0 && buffer[start + cut] > ' ') {
        cut--;
      }
      return take(cut == 0 ? LIMIT : cut, "", true);
    }
    if (!has(length)) {
      return length == 0 ? null : take(length, "", false);
    }
    if (buffer[start + length] == '\n') {
      return take(length, "\n", false);
    }
    return take(
        length, has(length + 1) && buffer[start + length + 1] == '\n' ? "\r\n" : "\r", false);
  }

  private Line take(int length, String ending, boolean partial) {
    int bits = 0;
    for (int at = start; at < start + length; at++) {
      bits |= buffer[at];
    }
    String text = new String(buffer, start, length);
    start += length + ending.length();
    if (partial) {
      return new Line(number, text, ending, true); // Left undecoded: the cut may split a character.
    }
    Line line = new Line(number, bits < 0x80 ? text : encoding.decode(text, number), ending, false);
    number++;
    return line;
  }

  /** Whether there is a character this far past {@code start}, reading on to find out. */
  private boolean has(int offset) {
    while (start + offset >= end && !exhausted) {
      System.arraycopy(buffer, start, buffer, 0, end - start);
      end -= start;
      start = 0;
      if (end >= buffer.length - 1) {
        buffer = Arrays.copyOf(buffer, 2 * buffer.length);
      }
      try {
        int read = encoding.reader().read(buffer, end, buffer.length - end);
        exhausted = read < 0;
        end += Math.max(read, 0);
      } catch (IOException e) {
        throw FileBytes.failure(files.partName(part), e);
      }
    }
    return start + offset < end;
  }
}
