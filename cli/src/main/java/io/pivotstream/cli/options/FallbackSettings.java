package io.pivotstream.cli.options;

import io.pivotstream.client.RefusedException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.TypeConversionException;

/**
 * Gives the options that the command line left out their values from the environment, or else from
 * the {@code --config} file. Picocli's default providers will not do: under them, naming a flag
 * turns it off if its variable has turned it on.
 */
public final class FallbackSettings {
  private static final String TOKEN = "PIVOTSTREAM_TOKEN";
  private static final Pattern LINE = Pattern.compile("(?:--)?([\\w.-]+)\\h*[=:]\\h*(.*?)\\h*");

  /** Options that set the same thing, so that either overrides the other from a lower source. */
  private static final Map<String, List<String>> ALTERNATIVES =
      Map.of(
          "--budget",
          List.of("--epsilon", "--max-vertices"),
          "--epsilon",
          List.of("--budget"),
          "--header",
          List.of("--no-header"),
          "--no-header",
          List.of("--header"),
          "--two-tables",
          List.of("--qualify-ids"),
          "--qualify-ids",
          List.of("--two-tables"));

  private FallbackSettings() {}

  /** A value, and where it was written. */
  private record Setting(String origin, String text) {}

  /** The environment variable for an option such as {@code --data-dir}. */
  static String variable(String option) {
    return "PIVOTSTREAM_" + option.substring(2).toUpperCase(Locale.ROOT).replace('-', '_');
  }

  /** The token is no option, so that it never shows in a list of processes. */
  public static @Nullable String token(Map<String, String> environment) {
    String token = environment.getOrDefault(TOKEN, "").strip();
    return token.isEmpty() ? null : token;
  }

  /** {@code path} runs from the root to the command that was chosen. */
  public static void fill(
      List<CommandLine> path, Map<String, String> environment, @Nullable Path config) {
    Set<String> settled = new HashSet<>();
    for (CommandLine command : path) {
      command.getParseResult().matchedOptions().forEach(given -> settled.add(given.longestName()));
    }
    Map<String, Setting> variables = new HashMap<>();
    Set<String> known = knownOptions(path.get(0));
    for (String option : known) {
      variables.put(
          option, new Setting(variable(option), environment.getOrDefault(variable(option), "")));
    }
    CommandLine chosen = path.get(path.size() - 1);
    apply(variables, chosen, settled);

    String named = environment.getOrDefault(variable("--config"), "");
    Path file = config == null && !named.isEmpty() ? Path.of(named) : config;
    if (file != null) {
      apply(parse(file, known), chosen, settled);
    }
  }

  private static void apply(Map<String, Setting> source, CommandLine chosen, Set<String> settled) {
    List.copyOf(settled)
        .forEach(name -> settled.addAll(ALTERNATIVES.getOrDefault(name, List.of())));
    for (OptionSpec option : chosen.getCommandSpec().options()) {
      Setting setting = source.get(option.longestName());
      if (setting != null && !setting.text().isEmpty() && settled.add(option.longestName())) {
        try {
          option.setValue(OptionValues.parse(option.type(), setting.text()));
        } catch (TypeConversionException e) {
          throw new RefusedException(setting.origin() + ": " + e.getMessage() + ".", e);
        }
      }
    }
  }

  /** One file can serve several commands, so any command's options may be in it. */
  private static Set<String> knownOptions(CommandLine root) {
    Set<String> names = new HashSet<>();
    for (CommandLine command : root.getSubcommands().values()) {
      command.getCommandSpec().options().forEach(option -> names.add(option.longestName()));
    }
    names.removeAll(List.of("--help", "--config"));
    return names;
  }

  private static Map<String, Setting> parse(Path file, Set<String> known) {
    Map<String, Setting> settings = new HashMap<>();
    List<String> lines = SettingsFile.lines(file).stream().map(String::strip).toList();
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).isEmpty() || lines.get(i).startsWith("#")) {
        continue;
      }
      String where = file + ":" + (i + 1);
      Matcher line = LINE.matcher(lines.get(i));
      if (!line.matches()) {
        throw new RefusedException(where + ": expected option = value, as in budget = 256.");
      }
      String name = line.group(1);
      String option = "--" + name.toLowerCase(Locale.ROOT).replaceAll("[._]", "-");
      if (!known.contains(option)) {
        throw new RefusedException(where + ": \"" + name + "\" is not an option. " + remedy(name));
      }
      String value = line.group(2).replaceFirst("^([\"'])(.*)\\1$", "$2");
      if (settings.put(option, new Setting(where + ": " + name, value)) != null) {
        throw new RefusedException(where + ": \"" + name + "\" is set twice. Keep one.");
      }
    }
    return settings;
  }

  private static String remedy(String name) {
    if (name.equals("token")) {
      return "Put the token in " + TOKEN + ".";
    }
    return name.contains(".")
        ? "Kafka's own properties go in --kafka-config."
        : "See pivotstream help COMMAND.";
  }
}
