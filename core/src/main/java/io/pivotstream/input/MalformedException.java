package io.pivotstream.input;

/** A record cannot be used. The message is one short line, fit to be a reject's reason. */
public final class MalformedException extends Exception {
  public MalformedException(String reason) {
    // No stack trace: a faulty producer can cause millions of these.
    super(reason, null, false, false);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
