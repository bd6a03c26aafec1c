package io.pivotstream.cli.console;

import io.pivotstream.cli.Invocation;
import io.pivotstream.files.LabelWriter;
import io.pivotstream.files.OutputFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a command's labels go: the {@code --out} file, or standard output. */
public final class LabelOutput {
  public static final String DESCRIPTION =
      "Write the labels here: CSV, JSON Lines for x.jsonl, or Parquet for x.parquet. Default: standard output.";

  /** Ids that are whole numbers come first, by value, and then the others as strings. */
  public static final Comparator<String> ID_ORDER =
      Comparator.comparingInt(LabelOutput::digits).thenComparing(Comparator.naturalOrder());

  private static final Pattern OTHER_FORMAT = Pattern.compile("(?i)\\.(json|tsv|xlsx?)(\\.gz)?$");

  private final LabelWriter.Format format;
  private final @Nullable OutputFile file;
  private final OutputStream stream;

  /** Fails at once if the file cannot be written, and leaves it as it is until {@link #commit}. */
  public LabelOutput(Invocation invocation, @Nullable Path out) {
    format = LabelWriter.Format.of(out);
    file = out == null ? null : invocation.open(() -> OutputFile.open(out));
    stream = file == null ? invocation.terminal().out() : file.stream();
    if (out != null && OTHER_FORMAT.matcher(out.toString()).find()) {
      invocation
          .terminal()
          .notice(out + " will hold CSV. End the name in .jsonl or .parquet for those.");
    }
  }

  public LabelWriter writer(boolean details) throws IOException {
    return new LabelWriter(stream, format, details);
  }

  public void commit() throws IOException {
    if (file != null) {
      file.commit();
    }
  }

  private static int digits(String id) {
    for (int i = 0; i < id.length(); i++) {
      if (id.charAt(i) < '0' || id.charAt(i) > '9') {
        return Integer.MAX_VALUE;
      }
    }
    return id.length();
  }
}
