package io.pivotstream.client.internals.registry;

/**
 * The registry gave no answer that says anything of a schema: it is down, or refuses us, or is no
 * registry. The message is a sentence or two, with the remedy.
 */
public final class RegistryException extends Exception {
  RegistryException(String message) {
    super(message, null, false, false);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
