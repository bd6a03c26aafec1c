package io.pivotstream;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.Jazzer;
import io.pivotstream.files.FileFuzzer;
import io.pivotstream.input.RecordFuzzer;
import io.pivotstream.sketch.DecoderFuzzer;
import io.pivotstream.testing.ChildJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs Jazzer on the parsers and decoders: a short pass with a fixed seed or, given {@code
 * -Dfuzz.seconds=N}, that long on each with a new seed. Each gets a JVM of its own, because Jazzer
 * instruments the classes that it loads. A failure names the file that holds the failing input.
 */
class FuzzIT {
  private static final int SECONDS = Integer.getInteger("fuzz.seconds", 0);

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  @Test
  void records() throws Exception {
    fuzz(RecordFuzzer.class, RecordFuzzer.seeds(), 10_000);
  }

  @Test
  void files() throws Exception {
    fuzz(FileFuzzer.class, FileFuzzer.seeds(), 3_000);
  }

  @Test
  void storedSketches() throws Exception {
    fuzz(DecoderFuzzer.class, DecoderFuzzer.seeds(), 5_000);
  }

  private void fuzz(Class<?> target, List<byte[]> seeds, int shortRuns) throws Exception {
    Path corpus = Files.createDirectory(directory.resolve("corpus"));
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed" + i), seeds.get(i));
    }

    String output =
        ChildJvm.run(
            directory,
            Duration.ofMinutes(5).plusSeconds(SECONDS),
            List.of(
                Jazzer.class.getName(),
                "--target_class=" + target.getName(),
                "--instrumentation_includes=" + target.getPackageName() + ".**",
                "--custom_hook_includes=" + target.getPackageName() + ".**",
                "-artifact_prefix=" + directory + "/",
                "-timeout=60",
                SECONDS == 0 ? "-seed=1" : "-seed=0",
                SECONDS == 0 ? "-runs=" + shortRuns : "-max_total_time=" + SECONDS,
                corpus.toString()));

    assertThat(output).containsPattern("Done [1-9][0-9]* runs");
    System.out.println(
        target.getSimpleName() + ": " + output.substring(output.lastIndexOf("Done ")).strip());
  }
}
