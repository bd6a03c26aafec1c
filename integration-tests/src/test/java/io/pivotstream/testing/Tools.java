package io.pivotstream.testing;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Finds the programs that some tests drive, such as chromium and kcat. */
public final class Tools {
  private Tools() {}

  /** The program on the PATH. Without it the test is skipped, or fails if REQUIRE_TOOLS is set. */
  public static Path find(String name) {
    return lookUp(name).orElseGet(() -> abort(name + " is not on the PATH"));
  }

  /** For skipping a whole class. Aborting its set-up would leave its tests out of the count. */
  public static boolean has(String name) {
    return lookUp(name).isPresent();
  }

  /** Whether a test must fail, rather than be skipped, without what it needs. */
  public static boolean areRequired() {
    return !System.getenv().getOrDefault("REQUIRE_TOOLS", "").isEmpty();
  }

  private static Optional<Path> lookUp(String name) {
    for (String directory : System.getenv().getOrDefault("PATH", "").split(File.pathSeparator)) {
      Path program = Path.of(directory, name).toAbsolutePath();
      if (Files.isRegularFile(program) && Files.isExecutable(program)) {
        return Optional.of(program);
      }
    }
    if (areRequired()) {
      throw new AssertionError(name + " is not on the PATH, and REQUIRE_TOOLS is set.");
    }
    System.err.println("Skipping the tests that need " + name + ", which is not on the PATH.");
    return Optional.empty();
  }
}
