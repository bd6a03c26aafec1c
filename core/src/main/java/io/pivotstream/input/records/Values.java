package io.pivotstream.input.records;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What one message has in the fields that are wanted. It is used again for each message. */
public final class Values {
  private final Field root;
  private final @Nullable Value[] values;
  private boolean typed;

  /** Every field must have been asked for by now. */
  public Values(Field root) {
    this.root = root;
    this.values = new Value[root.slots()];
  }

  public Field root() {
    return root;
  }

  /** Null if the message has no such field. */
  public @Nullable Value get(Field field) {
    return values[field.slot()];
  }

  public boolean has(Field field) {
    return get(field) != null;
  }

  public void set(Field field, @Nullable Value value) {
    values[field.slot()] = value;
  }

  /** Whether a schema gave the types, so that text is known to be nothing else in Base64. */
  public boolean isTyped() {
    return typed;
  }

  public void setTyped() {
    typed = true;
  }

  public void clear() {
    Arrays.fill(values, null);
    typed = false;
  }
}
