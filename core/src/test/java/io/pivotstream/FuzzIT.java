package io.pivotstream;

import io.pivotstream.files.FileFuzzer;
import io.pivotstream.input.RecordFuzzer;
import io.pivotstream.sketch.SketchFuzzer;
import io.pivotstream.testing.Fuzzing;
import io.pivotstream.testing.Fuzzing.Target;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Fuzzes the parsers of records and files, and the decoders of sketches. */
public class FuzzIT {
  private static final List<Target> TARGETS =
      List.of(
          new Target(RecordFuzzer::seeds, RecordFuzzer::check),
          new Target(FileFuzzer::seeds, FileFuzzer::check),
          new Target(SketchFuzzer::seeds, SketchFuzzer::check));

  public static void fuzzerTestOneInput(byte[] input) throws Throwable {
    Fuzzing.testOne(TARGETS, input);
  }

  @Test
  void noInputBreaksAParserOrADecoder(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path directory)
      throws Exception {
    Fuzzing.run(FuzzIT.class, TARGETS, directory);
  }
}
