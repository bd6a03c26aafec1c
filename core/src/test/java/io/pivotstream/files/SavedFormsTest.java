package io.pivotstream.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;

/** One small graph, saved in every combination of the ways in which people save tables. */
class SavedFormsTest {
  private static final List<List<String>> IDS =
      List.of(
          List.of("1", "20", "007", "4", "5"),
          List.of("ann", "anne", "Zoë", "bob", "€uro"),
          List.of("Lee, Ann", "Ann Lee", "a;b", "5\" disk", "Zoë"));

  private static final List<List<String>> HEADERS =
      List.of(
          List.of("source", "target", "weight"),
          List.of("from", "to", "score"),
          List.of("src", "dst", "similarity"),
          List.of("u", "v", "w"),
          List.of("id1", "id2", "score"),
          List.of("unique_id_l", "unique_id_r", "match_probability"));

  private static final int[][] PAIRS = {{0, 1}, {0, 2}, {1, 2}, {3, 4}, {2, 3}};
  private static final List<String> SCORES = List.of("0.91", "1", "0.5", "7.5e-1", "0.25");

  @Property(seed = "1", tries = 1500)
  void givesTheCleanFilesEdges(@ForAll Random random) {
    List<String> ids = pick(IDS, random);
    boolean scored = random.nextBoolean();
    String text = table(ids, scored, random);
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < PAIRS.length - (scored ? 1 : 0); i++) {
      expected.add(ids.get(PAIRS[i][0]) + "~" + ids.get(PAIRS[i][1]));
    }

    assertThat(outcome(encode(text, random), scored ? "--min-score 0.5" : ""))
        .as(text)
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  private static List<String> outcome(byte[] file, String options) {
    try {
      return Samples.edges(Samples.read(file, options));
    } catch (InputException e) {
      return List.of(e.getMessage());
    }
  }

  private static String table(List<String> ids, boolean scored, Random random) {
    char separator = pick(List.of(',', ';', '\t', ' '), random);
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setQuoteMode(random.nextInt(4) == 0 ? QuoteMode.ALL : QuoteMode.MINIMAL)
            .get();
    boolean header = random.nextInt(4) > 0;
    boolean indexed = header && random.nextInt(3) == 0;
    boolean decimalComma = random.nextBoolean();
    List<List<String>> rows = new ArrayList<>();
    if (header) {
      boolean capitals = random.nextBoolean();
      rows.add(
          pick(HEADERS, random).stream()
              .map(name -> capitals ? name.toUpperCase(Locale.ROOT) : name)
              .toList());
    }
    for (int i = 0; i < PAIRS.length; i++) {
      String score = decimalComma ? SCORES.get(i).replace('.', ',') : SCORES.get(i);
      rows.add(List.of(ids.get(PAIRS[i][0]), ids.get(PAIRS[i][1]), score));
    }
    String padding = separator == '\t' ? "" : pick(List.of("", "", " "), random);
    String trailer = pick(List.of("", "", " ", "" + separator), random);
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      List<String> cells = new ArrayList<>(rows.get(i).subList(0, scored ? 3 : 2));
      if (indexed) {
        cells.add(0, i == 0 ? pick(List.of("", "index"), random) : "" + (i - 1));
      }
      lines.add(
          String.join(separator + padding, cells.stream().map(format::format).toList()) + trailer);
    }
    while (random.nextInt(3) == 0) {
      lines.add(
          random.nextInt(lines.size() + 1),
          pick(List.of("", "  ", "# a note, or two", "" + separator), random));
    }
    if (header && random.nextInt(3) == 0) {
      lines.addAll(0, Collections.nCopies(random.nextInt(2), ""));
      lines.add(0, pick(List.of("Duplicates", "Likely duplicates of March 2026"), random));
    }
    String ending = pick(List.of("\n", "\r\n", "\r"), random);
    return String.join(ending, lines) + (random.nextBoolean() ? ending : "");
  }

  private static byte[] encode(String text, Random random) {
    Charset charset =
        Charset.forName(pick(List.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"), random));
    boolean marked = charset.newEncoder().canEncode('\uFEFF') && random.nextBoolean();
    byte[] bytes = ((marked ? "\uFEFF" : "") + text).getBytes(charset);
    return random.nextInt(4) == 0 ? Samples.gzip(bytes) : bytes;
  }

  private static <T> T pick(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
