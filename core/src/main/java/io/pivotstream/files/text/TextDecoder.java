package io.pivotstream.files.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.files.InputException;
import io.pivotstream.input.Excerpt;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns a file's bytes into text in one pass, never replacing a byte that it cannot read.
 *
 * <p>Without a byte-order mark, nothing tells UTF-8 from Windows-1252 until the first byte beyond
 * ASCII, which may be far into a pipe. So such a file is read one byte to a character, and each
 * line that has such bytes is decoded afterwards. The first one decides for the file.
 */
final class TextDecoder {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  /** UTF-32LE's mark starts with that of UTF-16LE, so it comes first. */
  private static final List<Charset> MARKED =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE, UTF_8);

  /** Put in place of undecodable bytes, so that the error can name their line. */
  private static final String UNDECODABLE = "\uFFFF";

  /** Western words mix accents with plain letters. A long run without any is another code page. */
  private static final Pattern OTHER_SCRIPT = Pattern.compile("[^\\p{ASCII}\u00A0]{4}");

  private final Source source;
  private final Reader reader;
  private final boolean byLine;
  private final Charset fallback;
  private final boolean fallbackIsGuess;
  private @Nullable Charset charset;

  /** The line that decided the charset, or 0 if it was known from the start. */
  private long decidingLine;

  private String decidingText = "";

  /**
   * Looks at the file's first bytes. A byte-order mark overrides both charsets.
   *
   * @param given what the file is in, if the user said
   * @param fallback what it is in if it is not UTF-8; null for Windows-1252
   */
  TextDecoder(Source source, InputStream in, @Nullable Charset given, @Nullable Charset fallback)
      throws IOException {
    this.source = source;
    this.fallback = fallback == null ? WINDOWS_1252 : fallback;
    fallbackIsGuess = fallback == null;
    Charset known = detect(in, given);
    charset = known;
    byLine = known == null || known.equals(UTF_8);
    reader =
        new InputStreamReader(
            in,
            (known == null || byLine ? ISO_8859_1 : known)
                .newDecoder()
                .replaceWith(UNDECODABLE)
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE));
  }

  private static @Nullable Charset detect(InputStream in, @Nullable Charset given)
      throws IOException {
    String head = FileBytes.head(in, 4);
    for (Charset candidate : MARKED) {
      byte[] mark = "\uFEFF".getBytes(candidate);
      if (head.startsWith(new String(mark, ISO_8859_1))) {
        in.skipNBytes(mark.length);
        return candidate;
      }
    }
    if (given == null && head.matches("[^\0]\0[^\0]\0")) {
      return UTF_16LE;
    }
    return given == null && head.matches("\0[^\0]\0[^\0]") ? UTF_16BE : given;
  }

  /** The file's characters. A line of them that is not ASCII must go through {@link #decode}. */
  Reader reader() {
    return reader;
  }

  String decode(String raw, long line) {
    if (!byLine) {
      if (raw.contains(UNDECODABLE)) {
        throw undecodable(line);
      }
      return raw;
    }
    byte[] bytes = raw.getBytes(ISO_8859_1);
    String text = decode(bytes, UTF_8);
    Charset found = text == null ? fallback : UTF_8;
    text = text == null ? decode(bytes, fallback) : text;
    if (charset == null) {
      charset = found;
      decidingLine = line;
      decidingText = String.valueOf(text);
    }
    if (!found.equals(charset) && decidingLine > 0) {
      throw source.error(
          line,
          (found.equals(UTF_8) ? "this line is UTF-8 but " : "this line is not UTF-8 but ")
              + source.place(decidingLine)
              + (found.equals(UTF_8) ? " is not" : " is")
              + ". Save the file in one encoding, or name it with --encoding.");
    }
    if (text == null
        || !found.equals(charset)
        || (guessed() && OTHER_SCRIPT.matcher(text).find())) {
      throw undecodable(line);
    }
    return text;
  }

  private static @Nullable String decode(byte[] bytes, Charset charset) {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  private InputException undecodable(long line) {
    return source.error(
        line,
        "this line does not read as "
            + (decidingLine > 0 ? "UTF-8 or " + name(fallback) : name())
            + ". Save the file as UTF-8, or name its encoding with --encoding.");
  }

  String name() {
    return name(charset == null ? UTF_8 : charset);
  }

  private static String name(Charset charset) {
    return charset.name().replace("windows", "Windows");
  }

  private boolean guessed() {
    return fallbackIsGuess && decidingLine > 0 && fallback.equals(charset);
  }

  /** Shows the user the guess, if one was made, since other code pages decode without error too. */
  List<String> notices() {
    if (!guessed()) {
      return List.of();
    }
    String place = source.place(decidingLine);
    return List.of(
        Character.toUpperCase(place.charAt(0))
            + place.substring(1)
            + " is not UTF-8, and in Windows-1252 reads "
            + Excerpt.quote(decidingText)
            + ". If that is wrong, use --encoding.");
  }
}
