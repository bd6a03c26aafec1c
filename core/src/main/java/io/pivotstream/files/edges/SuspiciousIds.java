package io.pivotstream.files.edges;

import io.pivotstream.files.text.LineCount;
import io.pivotstream.input.Excerpt;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Points out ids that look like accidents. They are never mended: labels must carry the very ids
 * that the user will join them on.
 */
public final class SuspiciousIds {
  private static final Pattern INTEGER = Pattern.compile("-?[0-9]+");
  private static final Pattern ROUNDED = Pattern.compile("[0-9]([.,][0-9]+)?E\\+[0-9]+");
  private static final int FEW = 10;

  private SuspiciousIds() {}

  /** At most one notice of each kind. */
  static List<String> notices(VertexNumbers ids) {
    Matcher integer = INTEGER.matcher("");
    Matcher exponent = ROUNDED.matcher("");
    String lookalike = null;
    String rounded = null;
    String word = null;
    int words = 0;
    for (int vertex = 0; vertex < ids.size(); vertex++) {
      String id = ids.id(vertex);
      if (integer.reset(id).matches()) {
        continue;
      }
      words++;
      word = word == null ? id : word;
      rounded = rounded == null && exponent.reset(id).matches() ? id : rounded;
      if (lookalike == null && !plain(id).equals(id) && ids.find(plain(id)) >= 0) {
        lookalike = id;
      }
    }
    List<String> notices = new ArrayList<>();
    if (lookalike != null) {
      notices.add(areTwo("vertices", lookalike, plain(lookalike)));
    }
    if (rounded != null) {
      notices.add(
          "A spreadsheet may have rounded long ids such as " + Excerpt.quote(rounded) + ".");
    }
    if (word != null && words <= FEW && words <= ids.size() / 4) {
      notices.add(
          "All but "
              + LineCount.count(words, "id")
              + " are whole numbers. "
              + Excerpt.quote(word)
              + " is not.");
    }
    return notices;
  }

  /** Names an id that only looks like one of the others, if there is one. */
  public static @Nullable String lookalike(Collection<String> ids, Collection<String> others) {
    Map<String, String> byLook = new HashMap<>();
    ids.forEach(id -> byLook.put(plain(id), id));
    for (String other : others) {
      String id = byLook.get(plain(other));
      if (id != null) {
        return areTwo("vertices", id, other);
      }
    }
    return null;
  }

  /** Names two cluster ids that look the same, if there are any. */
  public static @Nullable String lookalikeClusters(Set<String> ids) {
    for (String id : ids) {
      String plain = plain(id);
      if (!plain.equals(id) && ids.contains(plain)) {
        return areTwo("clusters", id, plain);
      }
    }
    return null;
  }

  /**
   * The same for the names of data sets, which are few and are meant to differ in more than case.
   */
  static @Nullable String lookalikeDataSets(Set<String> names) {
    Map<String, String> byLook = new HashMap<>();
    for (String name : names) {
      String other = byLook.put(plain(name).toLowerCase(Locale.ROOT), name);
      if (other != null) {
        return areTwo("data sets", other, name);
      }
    }
    return null;
  }

  private static String areTwo(String things, String id, String other) {
    boolean accents =
        Normalizer.normalize(id, Normalizer.Form.NFC)
            .equals(Normalizer.normalize(other, Normalizer.Form.NFC));
    return Excerpt.quote(id)
        + " and "
        + Excerpt.quote(other)
        + " are two "
        + things
        + ", since "
        + (accents ? "their accents are stored differently." : "ids are compared exactly.");
  }

  /** The id with accents composed, wide letters narrow and no ".0". */
  private static String plain(String id) {
    return id.endsWith(".0")
        ? id.substring(0, id.length() - 2)
        : Normalizer.normalize(id, Normalizer.Form.NFKC);
  }
}
