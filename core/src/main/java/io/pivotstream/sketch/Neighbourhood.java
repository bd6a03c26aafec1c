package io.pivotstream.sketch;

import io.pivotstream.sketch.Recovery.Standing;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;

/**
 * The edges of one vertex, in space bounded by its capacity.
 *
 * <p>They start as a list. A list with over a quarter more entries than the capacity becomes a
 * sketch, and a sketch whose degree falls to the capacity becomes a list again. The gap keeps a
 * vertex from flapping between the two. A sketch that holds a negative count cannot be decoded, and
 * stays a sketch until the count is put right. Nothing is lost on the way in either direction.
 *
 * <p>Buffers must be big-endian, as they are by default. The bytes carry no version, which is left
 * to whatever holds them. Not thread-safe.
 */
public final class Neighbourhood {
  private static final long[] NONE = {};

  private final long capacity;
  private NeighbourhoodForm form;

  private Neighbourhood(long capacity, NeighbourhoodForm form) {
    if (capacity < 1) {
      throw new IllegalArgumentException("The capacity must be at least 1, not " + capacity + ".");
    }
    this.capacity = capacity;
    this.form = form;
  }

  /**
   * A vertex with no edges. The capacity is its {@link Ranking#capacity}, and costs nothing yet.
   */
  public static Neighbourhood empty(long capacity) {
    return new Neighbourhood(capacity, NeighbourList.EMPTY);
  }

  /**
   * Reads what {@link #write} wrote, allocating only in proportion to the bytes that are there.
   *
   * @throws IllegalArgumentException if the bytes are malformed, or a sketch of another capacity
   * @throws java.nio.BufferUnderflowException if they end early
   */
  public static Neighbourhood read(ByteBuffer in, long capacity) {
    long header = Varints.get(in);
    int kind = NeighbourhoodForm.kind(header);
    int words = NeighbourhoodForm.words(header, in);
    return new Neighbourhood(
        capacity,
        kind == NeighbourhoodForm.SKETCH
            ? NeighbourSketch.read(in, words, capacity)
            : NeighbourList.read(in, words, kind == NeighbourhoodForm.COUNTED_LIST));
  }

  /** Moves the buffer as {@link #read} would, checking only the lengths. */
  public static void skip(ByteBuffer in) {
    long header = Varints.get(in);
    int kind = NeighbourhoodForm.kind(header);
    int words = NeighbourhoodForm.words(header, in);
    if (kind == NeighbourhoodForm.SKETCH) {
      NeighbourSketch.skip(in, words);
    } else {
      NeighbourList.skip(in, words, kind == NeighbourhoodForm.COUNTED_LIST);
    }
  }

  /** The bytes that {@link #write} writes. */
  public int byteSize() {
    return form.byteSize();
  }

  public void write(ByteBuffer out) {
    form.write(out);
  }

  /**
   * Adds and removes edges, given as the fingerprints of their other ends, in any order and with
   * any repeats. A call passes over the whole state, so the larger the batch, the less each change
   * costs. The counted part of each array may be reordered, and neither array is kept.
   *
   * @throws IllegalArgumentException if a value is no fingerprint; nothing is then applied
   */
  public void apply(long[] added, int addedCount, long[] removed, int removedCount) {
    requireFingerprints(added, addedCount);
    requireFingerprints(removed, removedCount);
    form = form.apply(added, addedCount, removed, removedCount);
    if (form instanceof NeighbourSketch sketch) {
      form = Objects.requireNonNullElse(sketch.decode(), sketch);
    } else if (form instanceof NeighbourList list && list.size() - capacity > gap()) {
      form = NeighbourSketch.of(list, (int) capacity);
    }
  }

  /** A quarter of the capacity, rounded up. */
  private long gap() {
    return (capacity - 1) / 4 + 1;
  }

  private static void requireFingerprints(long[] values, int count) {
    Objects.checkFromIndexSize(0, count, values.length);
    for (int i = 0; i < count; i++) {
      if (!NeighbourList.isFingerprint(values[i])) {
        throw new IllegalArgumentException(
            values[i] + " is not a fingerprint. Take fingerprints from a Ranking.");
      }
    }
  }

  /** Whether every count is zero, so that there is nothing to store. */
  public boolean isEmpty() {
    return form instanceof NeighbourList list && list.size() == 0;
  }

  public boolean sketched() {
    return form instanceof NeighbourSketch;
  }

  /**
   * The sum of a list's positive counts. A sketch cannot tell the signs apart, and gives additions
   * less removals, or zero if that is negative.
   */
  public long degree() {
    return Math.max(0, form.degree());
  }

  /** What a run learns about the vertex with this fingerprint. */
  public Recovery recover(Ranking ranking, long fingerprint) {
    long degree = degree();
    boolean interesting = ranking.interesting(fingerprint, degree);
    if (form instanceof NeighbourList list) {
      return new Recovery(
          degree,
          list.hash(),
          false,
          interesting ? Standing.INTERESTING : Standing.UNINTERESTING,
          interesting ? list.neighbours() : NONE,
          list.miscounts());
    }
    // An interesting degree is within the capacity, so apply has tried to decode this and failed.
    Standing standing = interesting ? Standing.UNRECOVERED : Standing.UNINTERESTING;
    return new Recovery(degree, form.hash(), true, standing, NONE, List.of());
  }
}
