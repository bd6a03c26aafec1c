package io.pivotstream.clustering.rules;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The sources of which no cluster may hold two vertices. A vertex's source is its id up to the
 * first colon, and an id without one has none.
 *
 * @param all whether every source is distinct
 * @param named otherwise, the ones that are
 */
public record DistinctSources(boolean all, Set<String> named) {
  public static final DistinctSources NONE = new DistinctSources(false, Set.of());
  public static final DistinctSources ALL = new DistinctSources(true, Set.of());

  public DistinctSources {
    named = Set.copyOf(named);
  }

  /**
   * Reads {@code all}, or names between commas. Null or blank text is no source.
   *
   * @throws IllegalArgumentException if a name is empty or has a colon
   */
  public static DistinctSources parse(@Nullable String text) {
    if (text == null || text.isBlank()) {
      return NONE;
    }
    if (text.strip().equals("all")) {
      return ALL;
    }
    Set<String> names =
        Arrays.stream(text.split(",", -1)).map(String::strip).collect(Collectors.toSet());
    if (names.stream().anyMatch(name -> name.isEmpty() || name.contains(":"))) {
      throw new IllegalArgumentException(
          "The distinct sources must be \"all\", or names between commas, such as \"left,right\", not \""
              + text
              + "\". A source is what comes before the first colon of an id.");
    }
    return new DistinctSources(false, names);
  }

  public boolean isEmpty() {
    return !all && named.isEmpty();
  }

  /** The vertex's source if that is distinct, or else null. */
  public @Nullable String sourceOf(String id) {
    int colon = id.indexOf(':');
    if (colon < 0) {
      return null;
    }
    String source = id.substring(0, colon);
    return all || named.contains(source) ? source : null;
  }

  /** The same text for the same sources, which {@link #parse} reads. */
  @Override
  public String toString() {
    return all ? "all" : named.stream().sorted().collect(Collectors.joining(","));
  }
}
