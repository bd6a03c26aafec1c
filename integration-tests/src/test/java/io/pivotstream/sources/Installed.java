package io.pivotstream.sources;

import io.pivotstream.testing.Tools;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** The real parts that {@code tools/install} fetches, and PostgreSQL. */
final class Installed {
  static final Path TOOLS = Path.of("tools/target").toAbsolutePath();

  private Installed() {}

  static boolean debezium() {
    return tools() && require(postgres().isPresent(), "PostgreSQL's server is not installed");
  }

  static boolean registry() {
    return tools() && Tools.has("node");
  }

  /** The folder of the server's programs. Debian keeps them off the PATH. */
  static Optional<Path> postgres() {
    File[] versions = new File("/usr/lib/postgresql").listFiles();
    Stream<Path> debian =
        Stream.of(versions == null ? new File[0] : versions)
            .map(version -> version.toPath().resolve("bin"))
            .sorted(Comparator.reverseOrder());
    Stream<Path> path = Stream.of(System.getenv("PATH").split(File.pathSeparator)).map(Path::of);
    return Stream.concat(debian, path)
        .filter(
            bin ->
                Stream.of("initdb", "pg_ctl", "psql")
                    .allMatch(name -> Files.isExecutable(bin.resolve(name))))
        .findFirst();
  }

  private static boolean tools() {
    return require(
        Files.exists(TOOLS.resolve("installed")), "integration-tests/tools/install has not run");
  }

  private static boolean require(boolean present, String otherwise) {
    if (!present && Tools.areRequired()) {
      throw new AssertionError(otherwise + ", and REQUIRE_TOOLS is set.");
    }
    if (!present) {
      System.err.println("Skipping the tests of real sources and sinks: " + otherwise + ".");
    }
    return present;
  }
}
