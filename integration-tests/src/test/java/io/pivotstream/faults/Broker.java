package io.pivotstream.faults;

import java.util.function.Supplier;

/** A broker that can be killed, and started again on its directory and port. */
final class Broker {
  private final Supplier<Node> launcher;
  private Node node;

  Broker(Supplier<Node> launcher) {
    this.launcher = launcher;
  }

  /** Does not wait for it. */
  void start() {
    node = launcher.get();
  }

  /** Fails if it has ended without being killed. */
  void supervise() {
    if (node != null) {
      node.supervise();
    }
  }

  /** Sends SIGKILL. */
  void kill() {
    if (node != null) {
      node.close();
      node = null;
    }
  }
}
