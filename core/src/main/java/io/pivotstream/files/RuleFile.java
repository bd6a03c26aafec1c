package io.pivotstream.files;

import io.pivotstream.files.edges.SuspiciousIds;
import io.pivotstream.files.formats.RuleReader;
import io.pivotstream.files.text.InputFiles;
import io.pivotstream.files.text.LineCount;
import io.pivotstream.files.text.Source;
import io.pivotstream.input.Excerpt;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Rule;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A file of rules, as a table of any format. A later row is a newer rule. */
public final class RuleFile {
  private final String name;
  private final Map<String, Rule> rules = new LinkedHashMap<>();
  private final List<String> notices = new ArrayList<>();
  private final LineCount repeats;
  private final String description;

  private RuleFile(InputFiles files, @Nullable Charset encoding) {
    Source source = files.source();
    name = source.name();
    repeats = new LineCount(source);
    ReadOptions options = ReadOptions.of(FileKind.RULES, List.of(), encoding);
    String form =
        RuleReader.read(files, options, (line, id, rule) -> put(source, line, id, rule), notices);
    repeats.noteRows(
        notices, "Took %s in place of an earlier one with the same id, or the same type and pair.");
    if (rules.isEmpty()) {
      notices.add("The file has no rules.");
    }
    description = "Read %s (%s): %s.".formatted(name, form, LineCount.count(rules.size(), "rule"));
  }

  /**
   * Reads a file, or standard input for {@code -}.
   *
   * @param encoding the code page to use if the file is not UTF-8
   * @throws InputException if the file cannot be read, or a row is no rule
   */
  public static RuleFile read(Path file, @Nullable Charset encoding) {
    return InputFiles.read(file, files -> new RuleFile(files, encoding));
  }

  /** Reads a stream under the name that messages should use, and leaves it open. */
  public static RuleFile read(String name, InputStream in, @Nullable Charset encoding) {
    return InputFiles.read(name, in, files -> new RuleFile(files, encoding));
  }

  /** One line that says how the file was read and what it holds. */
  public String description() {
    return description;
  }

  /** What was left out or guessed, a line for each. */
  public List<String> notices() {
    return List.copyOf(notices);
  }

  /** The rules by their ids, oldest first. */
  public Map<String, Rule> toMap() {
    return Collections.unmodifiableMap(rules);
  }

  /** Points out the vertices that the graph lacks, since a mistyped id makes a rule miss. */
  public List<String> noticesAbout(GraphFile graph) {
    Set<String> absent = new LinkedHashSet<>();
    rules.values().forEach(rule -> absent.addAll(List.of(rule.u(), rule.v())));
    absent.removeIf(graph::hasVertex);
    if (absent.isEmpty()) {
      return List.of();
    }
    String notice =
        "%s names %s that %s lacks, such as %s."
            .formatted(
                name,
                LineCount.count(absent.size(), "vertex"),
                graph.name(),
                Excerpt.quote(absent.iterator().next()));
    String twin = SuspiciousIds.lookalike(absent, graph.ids());
    return twin == null ? List.of(notice) : List.of(notice, twin);
  }

  private void put(Source source, long line, String id, Rule rule) {
    if (rules.remove(id) != null) {
      repeats.add(line);
    }
    if (rules.size() == Limits.RULES) {
      throw source.error(
          line,
          "the file is over the limit of "
              + LineCount.count(Limits.RULES, "rule")
              + ". Make some of them edges.");
    }
    rules.put(id, rule);
  }
}
