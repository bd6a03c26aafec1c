package io.pivotstream.testing;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the programs that some tests drive, such as chromium and kcat. */
public final class Tools {
  private Tools() {}

  /** The program on the PATH. Without it the test is skipped, or fails if REQUIRE_TOOLS is set. */
  public static Path find(String name) {
    for (String directory : System.getenv().getOrDefault("PATH", "").split(File.pathSeparator)) {
      Path program = Path.of(directory, name).toAbsolutePath();
      if (Files.isRegularFile(program) && Files.isExecutable(program)) {
        return program;
      }
    }
    String reason = name + " is not on the PATH";
    if (!System.getenv().getOrDefault("REQUIRE_TOOLS", "").isEmpty()) {
      throw new AssertionError(reason + ", and REQUIRE_TOOLS is set.");
    }
    System.err.println("Skipping a test: " + reason + ".");
    return abort(reason);
  }
}
