package io.pivotstream.files.text;

import io.pivotstream.files.InputException;
import io.pivotstream.input.Excerpt;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Finds the files of a table that was written as a folder, as Spark, Hive and Dask write one. */
final class PartFiles {
  private static final String VERSIONED =
      "is a table with a history, whose files may hold deleted rows. Export its current rows.";

  /** Entries that show that the folder's files are not simply the table's rows. */
  private static final Map<String, String> MARKS =
      Map.of(
          "_delta_log", VERSIONED,
          ".hoodie", VERSIONED,
          "_temporary",
              "has a _temporary folder, so its job has not finished. Wait, or run it again.");

  private PartFiles() {}

  /** The parts that are not empty, in the order of their names. */
  static List<Path> in(Path folder) throws IOException {
    String name = folder.toString();
    List<Path> entries;
    try (Stream<Path> listing = Files.list(folder)) {
      entries = listing.sorted().toList();
    }
    List<Path> parts = new ArrayList<>();
    for (Path entry : entries) {
      String mark = MARKS.get(nameOf(entry));
      if (mark != null) {
        throw new InputException(name, "this folder " + mark);
      }
      if (nameOf(entry).startsWith("_") || nameOf(entry).startsWith(".")) {
        continue; // Such as _SUCCESS, and checksums.
      }
      if (!Files.isRegularFile(entry)) {
        // A partition's name holds a column that its files lack, perhaps the very verdict.
        throw new InputException(
            name,
            "this folder holds %s, which is no part file. Name a file or a folder of part files, or write the table without partitions."
                .formatted(Excerpt.quote(nameOf(entry))));
      }
      if (Files.size(entry) > 0) {
        parts.add(entry);
      }
    }
    if (parts.isEmpty()) {
      throw new InputException(name, "this is a directory with no part files. Name a file.");
    }
    for (Path part : parts) {
      if (!extension(part).equals(extension(parts.get(0)))) {
        throw new InputException(
            name,
            "%s and %s are not parts of one table. Name one file, or move the others away."
                .formatted(Excerpt.quote(nameOf(parts.get(0))), Excerpt.quote(nameOf(part))));
      }
    }
    return parts;
  }

  /** Dask numbers its parts after a dot, and that is no extension. */
  private static String extension(Path part) {
    String name = nameOf(part).toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    String last = name.substring(name.lastIndexOf('.') + 1);
    return name.contains(".") && last.matches("[a-z]+") ? last : "";
  }

  private static String nameOf(Path entry) {
    return String.valueOf(entry.getFileName());
  }
}
