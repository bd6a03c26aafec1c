package io.pivotstream.cli;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.testing.Launched;
import io.pivotstream.testing.Launched.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher's own logic, in a skeleton checkout where mvn and java only say how they ran. */
class LauncherIT {
  @TempDir Path temp;
  private Path checkout;
  private Path link;

  @BeforeEach
  void layOutCheckout() throws IOException {
    checkout = temp.toRealPath().resolve("a checkout");
    for (String module : new String[] {"schemas", "core", "decoders", "processor", "cli"}) {
      Files.createDirectories(checkout.resolve(module + "/src/main"));
      Files.writeString(checkout.resolve(module + "/src/main/Source.java"), "");
      Files.writeString(checkout.resolve(module + "/pom.xml"), "");
    }
    Files.createDirectory(checkout.resolve("schemas/json"));
    Files.writeString(checkout.resolve("pom.xml"), "  <version>7</version>\n");
    Files.copy(Launched.PIVOTSTREAM, checkout.resolve("pivotstream"), COPY_ATTRIBUTES);
    link = Files.createSymbolicLink(temp.resolve("link"), Path.of("a checkout/pivotstream"));
    script("java", "printf '%s\\n' \"$@\"");
    script("mvn", "mkdir -p cli/target/lib; > cli/target/pivotstream-cli-7.jar");
  }

  @Test
  void buildsOnlyWhenASourceHasChangedOrGone() throws IOException {
    assertThat(launch().succeeded().err()).contains("Building");
    backdate();
    assertThat(launch().succeeded().err()).isEmpty();

    Files.writeString(checkout.resolve("schemas/src/main/Source.java"), "changed");
    assertThat(launch().err()).contains("Building");
    backdate();
    Files.delete(checkout.resolve("core/src/main/Source.java"));
    assertThat(launch().err()).contains("Building");
  }

  @Test
  void passesJavaOptionsAndArgumentsOnAsTheyAre() {
    Path target = checkout.resolve("cli/target");

    assertThat(launch().succeeded().out().lines().toList())
        .endsWith(
            "-Xmx1g",
            "*",
            "-cp",
            target + "/pivotstream-cli-7.jar:" + target + "/lib/*",
            Main.class.getName(),
            "two words",
            "");
  }

  @Test
  void aFailedBuildShowsItsLogAndRunsNothing() throws IOException {
    script("mvn", "echo 'cannot find symbol'; exit 1");
    Outcome outcome = launch();

    assertThat(outcome.failedWith(1)).startsWith("The build failed.");
    assertThat(outcome.err()).contains("cannot find symbol");
  }

  @ParameterizedTest
  @CsvSource({"1.8.0_392-b08, 8", "11.0.21+9, 11"})
  void namesAJavaThatIsTooOld(String fullVersion, int release) throws IOException {
    script("java", "echo 'openjdk full version \"" + fullVersion + "\"' >&2");

    assertThat(launch().failedWith(1)).contains("is Java " + release + ".", "17 or later");
  }

  private Outcome launch() {
    Map<String, String> environment =
        Map.of(
            "JAVA_HOME",
            temp.resolve("the tools").toString(),
            "JAVA_OPTS",
            "-Xmx1g *",
            "PATH",
            temp.resolve("the tools/bin") + ":" + System.getenv("PATH"));
    return Launched.run(temp, environment, link, "two words", "");
  }

  private void script(String name, String body) throws IOException {
    Path file = Files.createDirectories(temp.resolve("the tools/bin")).resolve(name);
    Files.writeString(file, "#!/bin/sh\n" + body + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  /** So that the next change is newer, however coarse the file system's clock. */
  private void backdate() throws IOException {
    FileTime earlier = FileTime.from(Instant.now().minusSeconds(60));
    try (Stream<Path> files = Files.walk(checkout)) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, earlier);
      }
    }
  }
}
