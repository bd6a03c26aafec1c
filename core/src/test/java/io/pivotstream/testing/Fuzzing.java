package io.pivotstream.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.Jazzer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.function.ThrowingConsumer;

/**
 * Runs Jazzer on the parsers and decoders: a short pass with a fixed seed or, given {@code
 * -Dfuzz.seconds=N}, a long one with a new seed. A failure names the file that holds its input.
 *
 * <p>Jazzer instruments the classes that it loads, so it gets a JVM of its own. It is slow to
 * start, so the targets share that JVM, and an input's first byte picks one.
 */
public final class Fuzzing {
  private static final int SECONDS = Integer.getInteger("fuzz.seconds", 0);
  private static final String INSTRUMENTED = "io.pivotstream.**";

  public record Target(Supplier<List<byte[]>> seeds, ThrowingConsumer<byte[]> check) {}

  private Fuzzing() {}

  public static void testOne(List<Target> targets, byte[] input) throws Throwable {
    if (input.length > 0) {
      Target target = targets.get(Math.floorMod(input[0], targets.size()));
      target.check().accept(Arrays.copyOfRange(input, 1, input.length));
    }
  }

  /** The class's {@code fuzzerTestOneInput} must call {@link #testOne} with the same targets. */
  public static void run(Class<?> fuzzer, List<Target> targets, Path directory) throws Exception {
    Path corpus = Files.createDirectory(directory.resolve("corpus"));
    int files = 0;
    for (byte target = 0; target < targets.size(); target++) {
      for (byte[] seed : targets.get(target).seeds().get()) {
        byte[] input = ByteBuffer.allocate(seed.length + 1).put(target).put(seed).array();
        Files.write(corpus.resolve("seed" + files++), input);
      }
    }

    String output =
        ChildJvm.run(
            directory,
            Duration.ofMinutes(5).plusSeconds(SECONDS),
            List.of(
                SECONDS == 0 ? "-XX:TieredStopAtLevel=1" : "-XX:+TieredCompilation",
                Jazzer.class.getName(),
                "--target_class=" + fuzzer.getName(),
                "--instrumentation_includes=" + INSTRUMENTED,
                "--custom_hook_includes=" + INSTRUMENTED,
                "-artifact_prefix=" + directory + "/",
                "-timeout=60",
                SECONDS == 0 ? "-seed=1" : "-seed=0",
                SECONDS == 0 ? "-runs=5000" : "-max_total_time=" + SECONDS,
                corpus.toString()));

    assertThat(output).containsPattern("Done [1-9][0-9]* runs");
    System.out.println(output.substring(output.lastIndexOf("Done ")).strip());
  }
}
