package io.pivotstream.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import io.pivotstream.testing.Tools;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** A line of {@code config/releases.txt}. */
record Release(String commit, String module) {
  private static final Path ROOT = Build.CURRENT.root();
  private static final Path CACHE = ROOT.resolve("target/releases");

  static List<Release> all() throws IOException {
    return Files.readAllLines(ROOT.resolve("config/releases.txt")).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .map(line -> line.split(" +"))
        .map(fields -> new Release(fields[0], fields[1]))
        .toList();
  }

  /** Builds it from the history, once until {@code mvn clean}. With no history, skips the test. */
  Build build() throws IOException, InterruptedException {
    Path tree = CACHE.resolve(commit);
    Path done = tree.resolve("built");
    Path lock = Files.createDirectories(CACHE).resolve("lock");
    // The tests' JVMs take turns, and the later ones find it done.
    synchronized (Release.class) {
      try (FileChannel channel =
              FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
          FileLock held = channel.lock()) {
        if (!Files.exists(done)) {
          requireHistory();
          extract(tree);
          succeed(tree, maven());
          Files.createFile(done);
        }
      }
    }
    return Build.of(tree, module);
  }

  @Override
  public String toString() {
    return "release " + commit.substring(0, 7);
  }

  private void requireHistory() throws IOException, InterruptedException {
    if (!Files.exists(ROOT.resolve(".git"))) {
      skip("this source tree has no git history");
    }
    if (run(ROOT, git("cat-file", "-e", commit + "^{commit}")).exitCode() == 0) {
      return;
    }
    if (succeed(ROOT, git("rev-parse", "--is-shallow-repository")).strip().equals("true")) {
      skip("this clone is shallow; git fetch --unshallow gets the history");
    }
    assertThat(Tools.areRequired())
        .withFailMessage("The history lacks %s, and REQUIRE_TOOLS is set.", this)
        .isFalse();
    skip("the history lacks that commit");
  }

  private void skip(String reason) {
    String message = "Skipping a check against %s: %s.".formatted(this, reason);
    System.err.println(message);
    abort(message);
  }

  private void extract(Path tree) throws IOException, InterruptedException {
    Utils.delete(tree.toFile());
    Path zip = CACHE.resolve("source.zip");
    succeed(ROOT, git("archive", "--format=zip", "--output=" + zip, commit));
    try (FileSystem archive = FileSystems.newFileSystem(zip);
        Stream<Path> entries = Files.walk(archive.getPath("/"))) {
      for (Path entry : entries.toList()) {
        Files.copy(entry, tree.resolve(entry.toString().substring(1)));
      }
    }
    Files.delete(zip);
    Build.of(tree, module).launcher().toFile().setExecutable(true);
  }

  /** The Maven that runs these tests, with its local repository and its settings. */
  private List<String> maven() {
    String home = System.getProperty("maven.home");
    String script = System.getProperty("os.name").startsWith("Windows") ? "mvn.cmd" : "mvn";
    List<String> command = new ArrayList<>();
    command.add((home == null ? Tools.find(script) : Path.of(home, "bin", script)).toString());
    command.addAll(List.of("--batch-mode", "--quiet", "-Dquick", "-Dmaven.test.skip=true"));
    String repository = System.getProperty("localRepository");
    if (repository != null) {
      command.add("-Dmaven.repo.local=" + repository);
    }
    String settings = System.getProperty("maven.settings", "");
    if (Files.isRegularFile(Path.of(settings))) {
      command.addAll(List.of("--settings", settings));
    }
    if (Boolean.getBoolean("maven.offline")) {
      command.add("--offline");
    }
    command.addAll(List.of("--projects", module, "--also-make", "package"));
    return command;
  }

  private static List<String> git(String... arguments) {
    return Stream.concat(Stream.of(Tools.find("git").toString()), Stream.of(arguments)).toList();
  }

  private static String succeed(Path directory, List<String> command)
      throws IOException, InterruptedException {
    Result result = run(directory, command);
    assertThat(result.exitCode()).as("%s%n%s", command, result.output()).isZero();
    return result.output();
  }

  private static Result run(Path directory, List<String> command)
      throws IOException, InterruptedException {
    Path log = CACHE.resolve("last-command.log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    Process process = builder.start();
    try {
      process.getOutputStream().close();
      assertThat(process.waitFor(15, TimeUnit.MINUTES)).as("%s has ended", command).isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Result(process.exitValue(), new String(Files.readAllBytes(log)));
  }

  private record Result(int exitCode, String output) {}
}
