package io.pivotstream.compatibility;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A source tree that has been packaged.
 *
 * @param target the build directory of the module that holds the command line
 */
record Build(Path root, Path target) {
  /** The build under test. Tests run in their module's directory. */
  static final Build CURRENT = of(Path.of("..").toAbsolutePath().normalize(), "cli");

  static Build of(Path root, String module) {
    return new Build(root, root.resolve(module).resolve("target"));
  }

  Path launcher() {
    return root.resolve("pivotstream");
  }

  /** Every jar that the launcher puts on the class path. */
  List<Path> jars() {
    try (Stream<Path> own = Files.list(target);
        Stream<Path> libraries = Files.list(target.resolve("lib"))) {
      return Stream.concat(own, libraries)
          .filter(file -> file.toString().endsWith(".jar"))
          .filter(jar -> !jar.toString().matches(".*-(sources|javadoc|tests)\\.jar"))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The jars of pivotstream's own modules, however many it has. */
  List<Path> ownJars() {
    return jars().stream()
        .filter(jar -> jar.getFileName().toString().startsWith("pivotstream-"))
        .toList();
  }
}
