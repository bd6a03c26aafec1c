package io.pivotstream.cli.client;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.Subcommand;
import io.pivotstream.cli.console.RunReport;
import io.pivotstream.cli.console.Terminal;
import io.pivotstream.cli.options.KafkaOptions;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.RuleClient;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.files.RuleFile;
import io.pivotstream.files.formats.RuleReader;
import io.pivotstream.input.Excerpt;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Rule;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "rules",
    description = {
      "Make, list or withdraw the rules that every run obeys.",
      "Where rules contradict each other, the newest wins."
    },
    footer = {
      "  pivotstream rules add same ann anne --note 'one passport'",
      "  pivotstream rules add different ann bob",
      "  pivotstream rules add corrections.csv",
      "  pivotstream rules list --vertex ann",
      "  pivotstream rules remove ID"
    })
public final class RulesCommand implements Subcommand {
  private static final int CONFLICTS_SHOWN = 5;

  @Parameters(
      index = "0",
      paramLabel = "add|list|remove",
      description = "add prints the rule's id, and list prints JSON Lines, oldest first.")
  String action = "";

  @Parameters(
      index = "1..*",
      arity = "0..*",
      paramLabel = "ARGUMENT",
      description =
          "For add: same or different and two ids, or a file of rules. For remove: ids of rules.")
  List<String> arguments = new ArrayList<>();

  @Option(
      names = "--id",
      paramLabel = "ID",
      description =
          "Names the new rule, in place of any with this id. Default: made from its type and pair.")
  @Nullable String id;

  @Option(
      names = "--note",
      paramLabel = "TEXT",
      description = "Says why the new rule holds, for people.")
  @Nullable String note;

  @Option(
      names = "--vertex",
      paramLabel = "ID",
      description = "List only the rules that name this vertex.")
  @Nullable String vertex;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "For a file of rules that is not UTF-8, UTF-16 or Windows-1252.")
  @Nullable Charset encoding;

  @Mixin KafkaOptions kafka = new KafkaOptions();

  /**
   * A line of the list, which a file of rules may hold as it is.
   *
   * @param setAsideBy the newer rules that contradict it; null if it is applied
   */
  public record Listed(
      String id,
      Rule.Type type,
      String u,
      String v,
      @Nullable String note,
      @Nullable List<String> setAsideBy) {}

  @Override
  public void run(Invocation invocation) throws IOException {
    Terminal terminal = invocation.terminal();
    switch (action) {
      case "add" -> add(terminal);
      case "list" -> list(terminal);
      case "remove" -> remove(terminal);
      default -> throw usage("expected add, list or remove, found " + Excerpt.quote(action));
    }
  }

  private void add(Terminal terminal) throws IOException {
    boolean fromFile = arguments.size() == 1 && RuleReader.type(arguments.get(0)) == null;
    Map<String, Rule> added = fromFile ? readFile(terminal) : typedRule();
    RuleClient client = connect(terminal);
    Map<String, Rule> rules = new LinkedHashMap<>(client.read());
    RuleSet before = RuleSet.of(rules);
    client.putAll(added);
    if (!fromFile) {
      terminal.result(added.keySet().iterator().next());
    }

    rules.keySet().removeAll(added.keySet());
    rules.putAll(added);
    RuleSet after = RuleSet.of(rules);
    List<String> beaten =
        rules.keySet().stream()
            .filter(rule -> after.isSetAside(rule) && !before.isSetAside(rule))
            .toList();
    beaten.stream()
        .limit(CONFLICTS_SHOWN)
        .forEach(
            rule ->
                terminal.notice(
                    "Rule "
                        + Excerpt.quote(rule)
                        + " is now set aside, since a newer one contradicts it."));
    if (beaten.size() > CONFLICTS_SHOWN) {
      terminal.notice(
          "So are %,d more, which pivotstream rules list shows."
              .formatted(beaten.size() - CONFLICTS_SHOWN));
    }
    reportChange("Made", added.size(), terminal);
  }

  private Map<String, Rule> readFile(Terminal terminal) {
    if (id != null || note != null) {
      throw usage("--id and --note are for one rule, not for a file");
    }
    RuleFile file = RuleFile.read(Path.of(arguments.get(0)), encoding);
    terminal.notice(file.description());
    file.notices().forEach(terminal::notice);
    return file.toMap();
  }

  private Map<String, Rule> typedRule() {
    Rule.Type type = arguments.size() == 3 ? RuleReader.type(arguments.get(0)) : null;
    if (type == null) {
      throw usage("add takes same or different and two ids, or a file");
    }
    try {
      Rule rule = new Rule(type, arguments.get(1), arguments.get(2), note);
      String key = id == null ? rule.defaultId() : id;
      Limits.checkId("id", key);
      return Map.of(key, rule);
    } catch (IllegalArgumentException e) {
      throw usage(String.valueOf(e.getMessage()));
    }
  }

  private void list(Terminal terminal) throws IOException {
    if (!arguments.isEmpty()) {
      throw usage("list takes no argument; for one vertex's rules, use --vertex");
    }
    Map<String, Rule> rules = connect(terminal).read();
    RuleSet settled = RuleSet.of(rules);
    OutputStream out = new BufferedOutputStream(terminal.out());
    int shown = 0;
    for (Map.Entry<String, Rule> entry : rules.entrySet()) {
      String key = entry.getKey();
      Rule rule = entry.getValue();
      if (vertex == null || vertex.equals(rule.u()) || vertex.equals(rule.v())) {
        List<String> winners = settled.isSetAside(key) ? settled.setAsideBy(key) : null;
        out.write(
            Json.write(new Listed(key, rule.type(), rule.u(), rule.v(), rule.note(), winners)));
        out.write('\n');
        shown++;
      }
    }
    out.flush();
    if (shown == 0) {
      terminal.notice(
          vertex == null ? "There are no rules." : "No rule names " + Excerpt.quote(vertex) + ".");
    }
  }

  private void remove(Terminal terminal) {
    if (arguments.isEmpty()) {
      throw usage("remove takes the ids of rules");
    }
    RuleClient client = connect(terminal);
    Set<String> present = client.read().keySet();
    Set<String> ids = new LinkedHashSet<>(arguments);
    for (String key : ids) {
      if (!present.contains(key)) {
        throw new RefusedException(
            "Graph \"%s\" has no rule %s, so none was withdrawn. pivotstream rules list shows the ids."
                .formatted(kafka.graph, Excerpt.quote(key)));
      }
    }
    ids.forEach(client::withdraw);
    reportChange("Withdrew", ids.size(), terminal);
  }

  private RuleClient connect(Terminal terminal) {
    kafka.checkNames();
    KafkaSettings settings = kafka.settings();
    try (Admin admin = settings.connect()) {
      UnservedGraphWarning.check(admin, kafka.graph, terminal);
    }
    return new RuleClient(settings, kafka.graph);
  }

  private static void reportChange(String verb, int rules, Terminal terminal) {
    terminal.notice(
        "%s %s. Labels follow at once under --continuous, and otherwise at the next run, such as pivotstream recluster."
            .formatted(verb, RunReport.count(rules, "rule", "rules")));
  }

  private static RefusedException usage(String problem) {
    return new RefusedException("rules: " + problem + ". See pivotstream rules --help.");
  }
}
