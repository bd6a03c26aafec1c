package io.pivotstream.input.records;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A field that is wanted of a record, with those that are wanted inside it. A decoder skips all
 * others, so a record takes no heap for what nobody reads.
 */
public final class Field {
  private final AtomicInteger slots;
  private final int slot;
  private final Map<String, Field> children = new HashMap<>();

  private Field(AtomicInteger slots) {
    this.slots = slots;
    this.slot = slots.getAndIncrement();
  }

  /** The record itself. */
  public static Field root() {
    return new Field(new AtomicInteger());
  }

  /** Asks for a field inside this one. A dot stands for nesting, or for a dot in a name. */
  public Field want(String path) {
    String[] names = path.split("\\.", -1);
    Field[] steps = new Field[names.length + 1];
    steps[0] = this;
    for (int end = 1; end <= names.length; end++) {
      steps[end] = steps[end - 1].children.computeIfAbsent(names[end - 1], one -> new Field(slots));
      for (int start = 0; start < end - 1; start++) {
        String dotted = String.join(".", Arrays.copyOfRange(names, start, end));
        steps[start].children.putIfAbsent(dotted, steps[end]);
      }
    }
    return steps[names.length];
  }

  /** Null unless the field of this name is wanted. */
  public @Nullable Field child(String name) {
    return children.get(name);
  }

  boolean isLeaf() {
    return children.isEmpty();
  }

  int slot() {
    return slot;
  }

  int slots() {
    return slots.get();
  }
}
