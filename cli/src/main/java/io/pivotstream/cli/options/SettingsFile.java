package io.pivotstream.cli.options;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.client.RefusedException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;

/**
 * Reads the files of {@code --config} and {@code --kafka-config}, as editors save them. They hold
 * passwords, so no code page is guessed at and no message quotes a line.
 */
public final class SettingsFile {
  private static final int MAX_BYTES = 1 << 20;

  /** With no-break spaces, which come along when settings are copied from a page. */
  private static final Pattern INDENT = Pattern.compile("^[\\h\uFEFF]+");

  /** An unseen space after the backslash would make the next line a property of its own. */
  private static final Pattern PADDED_CONTINUATION = Pattern.compile("(?<=\\\\)\\h+$");

  /** Before a line like this, a space after a backslash was meant as an escaped space. */
  private static final Pattern KAFKA_PROPERTY =
      Pattern.compile("(acks|retries|\\w+\\.[\\w.]+)\\h*=");

  private static final Pattern PADDING = Pattern.compile("^[\\h\\s]+|(?<![\\h\\s])[\\h\\s]+\\z");

  private static final Pattern SOUND_ESCAPE = Pattern.compile("\\\\(\\\\|u\\p{XDigit}{4})");

  /** A backslash before a name, after a drive letter or in a property that is a path. */
  private static final Pattern WINDOWS_PATH =
      Pattern.compile("([=\\h\"][A-Za-z]:|^[\\w.]+\\.(location|dir)[=:\\h].*)\\\\[\\p{L}\\d]");

  private SettingsFile() {}

  /** The file's lines, without their indents. */
  static List<String> lines(Path file) {
    List<String> lines =
        text(file).lines().map(line -> INDENT.matcher(line).replaceFirst("")).toList();
    for (int i = 0; i < lines.size(); i++) {
      // UTF-16 with no byte-order mark passes for UTF-8 with a NUL after each letter.
      if (lines.get(i).trim().indexOf('\0') >= 0) {
        throw undecodable(file, i + 1);
      }
    }
    return lines;
  }

  /** The file as Java properties, with each value trimmed as Kafka would trim it. */
  public static Map<String, String> properties(Path file) {
    StringBuilder text = new StringBuilder();
    List<String> lines = lines(file);
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (losesBackslash(line)) {
        throw new RefusedException(
            "%s:%d: a single \\ is an escape in a properties file. Write it as \\\\, or in a path as /."
                .formatted(file, i + 1));
      }
      boolean mayGoOn =
          i + 1 < lines.size() && !KAFKA_PROPERTY.matcher(lines.get(i + 1)).lookingAt();
      text.append(mayGoOn ? PADDED_CONTINUATION.matcher(line).replaceFirst("") : line).append('\n');
    }
    Properties loaded = new Properties();
    try {
      loaded.load(new StringReader(text.toString()));
    } catch (IOException | IllegalArgumentException e) {
      throw new RefusedException(file + ": not a properties file. " + e.getMessage(), e);
    }
    Map<String, String> properties = new HashMap<>();
    loaded.forEach((name, value) -> properties.put(unpadded(name), unpadded(value)));
    return properties;
  }

  private static String unpadded(Object text) {
    return PADDING.matcher(text.toString()).replaceAll("");
  }

  private static boolean losesBackslash(String line) {
    if (line.startsWith("#") || line.startsWith("!")) {
      return false;
    }
    String rest = SOUND_ESCAPE.matcher(line).replaceAll("/");
    return rest.contains("\\u") || WINDOWS_PATH.matcher(rest).find();
  }

  private static String text(Path file) {
    byte[] bytes = bytes(file);
    int mark = bytes.length < 2 ? 0 : Short.toUnsignedInt(ByteBuffer.wrap(bytes).getShort());
    var decoder = (mark == 0xFEFF || mark == 0xFFFE ? UTF_16 : UTF_8).newDecoder();
    CharBuffer decoded = CharBuffer.allocate(bytes.length);
    boolean failed = decoder.decode(ByteBuffer.wrap(bytes), decoded, true).isError();
    String text = decoded.flip().toString();
    if (failed) {
      throw undecodable(file, text.split("\r\n?|\n", -1).length);
    }
    return text;
  }

  private static byte[] bytes(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new RefusedException(file + ": over 1 MiB, which is too large for settings.");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new RefusedException(file + ": no such file.", e);
    } catch (AccessDeniedException e) {
      throw new RefusedException(file + ": permission denied.", e);
    } catch (IOException e) {
      throw new RefusedException(file + ": " + e.getMessage() + ".", e);
    }
  }

  private static RefusedException undecodable(Path file, int line) {
    return new RefusedException(file + ":" + line + ": not UTF-8. Save the file as UTF-8.");
  }
}
