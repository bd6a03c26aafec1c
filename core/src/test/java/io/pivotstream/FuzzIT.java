package io.pivotstream;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.Jazzer;
import io.pivotstream.files.FileFuzzer;
import io.pivotstream.input.RecordFuzzer;
import io.pivotstream.sketch.DecoderFuzzer;
import io.pivotstream.testing.ChildJvm;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs Jazzer on the parsers and decoders: a short pass with a fixed seed or, given {@code
 * -Dfuzz.seconds=N}, a long one with a new seed. A failure names the file that holds its input.
 *
 * <p>Jazzer instruments the classes that it loads, so it gets a JVM of its own. It is slow to
 * start, so the targets share that JVM, and an input's first byte picks one.
 */
public class FuzzIT {
  private static final int SECONDS = Integer.getInteger("fuzz.seconds", 0);
  private static final String INSTRUMENTED = "io.pivotstream.**";

  private static final List<Target> TARGETS =
      List.of(
          new Target(RecordFuzzer::seeds, RecordFuzzer::check),
          new Target(FileFuzzer::seeds, FileFuzzer::check),
          new Target(DecoderFuzzer::seeds, DecoderFuzzer::check));

  private record Target(Supplier<List<byte[]>> seeds, ThrowingConsumer<byte[]> check) {}

  public static void fuzzerTestOneInput(byte[] input) throws Throwable {
    if (input.length > 0) {
      Target target = TARGETS.get(Math.floorMod(input[0], TARGETS.size()));
      target.check().accept(Arrays.copyOfRange(input, 1, input.length));
    }
  }

  @Test
  void noInputBreaksAParserOrADecoder(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path directory)
      throws Exception {
    Path corpus = Files.createDirectory(directory.resolve("corpus"));
    int files = 0;
    for (byte target = 0; target < TARGETS.size(); target++) {
      for (byte[] seed : TARGETS.get(target).seeds().get()) {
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
                "--target_class=" + FuzzIT.class.getName(),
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
