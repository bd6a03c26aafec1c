package io.pivotstream.testing;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What Maven gives a project that depends on {@code pivotstream-processor} alone. */
public final class Library {
  private static final Path TARGET = Path.of("../processor/target").toAbsolutePath().normalize();

  private Library() {}

  public static List<Path> jars() throws IOException {
    String[] others = Files.readString(TARGET.resolve("class-path.txt")).split(File.pathSeparator);
    return Stream.concat(Stream.of(TARGET.resolve("classes")), Stream.of(others).map(Path::of))
        .toList();
  }
}
