package io.pivotstream.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A correction that every run obeys. Its key on the rules topic is its id, and a tombstone
 * withdraws it. Where rules contradict each other, the newest wins.
 *
 * @param note for people, of up to {@link Limits#NOTE_BYTES}
 */
public record Rule(Type type, String u, String v, @Nullable String note) {
  /** What a rule says of its two vertices. */
  public enum Type {
    /** They share a cluster. This is transitive, and keeps a vertex that has no edge. */
    SAME,
    DIFFERENT
  }

  /** Throws {@link IllegalArgumentException}, naming the field, if this is no rule. */
  public Rule {
    Objects.requireNonNull(type, "type");
    Limits.checkId("u", u);
    Limits.checkId("v", v);
    if (u.equals(v)) {
      throw new IllegalArgumentException("\"u\" and \"v\" are one vertex, and a rule needs two");
    }
    if (note != null) {
      Limits.checkText("note", note, Limits.NOTE_BYTES);
    }
  }

  public static Rule same(String u, String v) {
    return new Rule(Type.SAME, u, v, null);
  }

  public static Rule different(String u, String v) {
    return new Rule(Type.DIFFERENT, u, v, null);
  }

  public Rule withNote(@Nullable String newNote) {
    return new Rule(type, u, v, newNote);
  }

  /** An id that depends on the type and the pair alone, so that saying it twice makes one rule. */
  public String defaultId() {
    String first = u.compareTo(v) < 0 ? u : v;
    String second = u.compareTo(v) < 0 ? v : u;
    UUID hash = UUID.nameUUIDFromBytes((first.length() + ":" + first + second).getBytes(UTF_8));
    return type.name().toLowerCase(Locale.ROOT)
        + "-"
        + HexFormat.of()
            .toHexDigits(hash.getMostSignificantBits() ^ hash.getLeastSignificantBits());
  }
}
