package io.pivotstream.cli.console;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import org.slf4j.LoggerFactory;

/**
 * SIGTERM and SIGINT are how a service is meant to end, but the JVM exits with 143 or 130, which
 * supervisors count as a failure. The only way to choose the code is {@code sun.misc.Signal}. The
 * JDK keeps it for this purpose, but javac warns of any mention of it, hence the reflection.
 */
public final class StopSignals {
  private StopSignals() {}

  /** From now on either signal runs the shutdown hooks as before, and then exits with 0. */
  public static void exitWithSuccess() {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle exit =
          MethodHandles.lookup()
              .findStatic(System.class, "exit", MethodType.methodType(void.class, int.class));
      Object succeed =
          MethodHandleProxies.asInterfaceInstance(
              handler,
              MethodHandles.dropArguments(MethodHandles.insertArguments(exit, 0, 0), 0, signal));
      for (String name : List.of("TERM", "INT")) {
        Object which = signal.getConstructor(String.class).newInstance(name);
        signal.getMethod("handle", signal, handler).invoke(null, which, succeed);
      }
    } catch (ReflectiveOperationException e) {
      LoggerFactory.getLogger(StopSignals.class).debug("Signals keep the JVM's exit codes", e);
    }
  }
}
