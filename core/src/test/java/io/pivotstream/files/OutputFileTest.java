package io.pivotstream.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
  @TempDir Path directory;

  @Test
  void anExistingFileStaysAsItWasUnlessTheOutputIsCommitted() throws IOException {
    Path file = Files.writeString(directory.resolve("labels.csv"), "old");

    try (OutputFile out = OutputFile.open(file)) {
      out.stream().write(new byte[1 << 20]);
    }
    assertThat(file).hasContent("old");
    assertThat(directory.toFile().list()).containsExactly("labels.csv");

    write(file);
    assertThat(file).hasContent("new");
    assertThat(directory.toFile().list()).containsExactly("labels.csv");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void keepsLinksAndPermissions() throws IOException {
    Path file = directory.resolve("labels.csv");
    Path link = Files.createSymbolicLink(directory.resolve("latest"), file.getFileName());
    write(link);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));

    write(link);

    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("new");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-r-----");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void writesToAPipeWithoutReplacingIt() throws Exception {
    Path pipe = directory.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Process reader = new ProcessBuilder("cat", pipe.toString()).start();
    try {
      write(pipe);

      assertThat(Files.isRegularFile(pipe)).isFalse();
      assertThat(reader.getInputStream()).hasContent("new");
    } finally {
      reader.destroy();
    }
  }

  @Test
  void gzipsByName() throws IOException {
    Path file = directory.resolve("labels.csv.gz");

    write(file);

    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      assertThat(in).hasContent("new");
    }
  }

  @Test
  void failsAtOnceWhereItCannotWrite() {
    Path nowhere = directory.resolve("absent").resolve("labels.csv");

    assertThatThrownBy(() -> OutputFile.open(nowhere))
        .isInstanceOf(InputException.class)
        .hasMessage(nowhere + ": cannot write: no such file or directory.");
    assertThatThrownBy(() -> OutputFile.open(directory)).hasMessageContaining("is a directory");
  }

  private static void write(Path file) throws IOException {
    try (OutputFile out = OutputFile.open(file)) {
      out.stream().write("new".getBytes(UTF_8));
      out.commit();
    }
  }
}
