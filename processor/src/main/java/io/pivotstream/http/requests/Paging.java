package io.pivotstream.http.requests;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which part of a list is asked for. */
public record Paging(int offset, int limit) {
  /** This page of a list of {@code total} items. */
  public <T> List<T> of(int total, IntFunction<T> item) {
    return IntStream.range(offset, end(total)).mapToObj(item).toList();
  }

  /** The offset of the page after this, or null if there is none. */
  public @Nullable Integer next(int total) {
    return end(total) < total ? end(total) : null;
  }

  private int end(int total) {
    return (int) Math.min(total, (long) offset + limit);
  }
}
