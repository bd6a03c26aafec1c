package io.pivotstream.cli.console;

import io.pivotstream.client.UnavailableException;
import io.pivotstream.input.Excerpt;
import io.pivotstream.input.ScoreRange;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Puts a run's summary into a few lines for people. */
public final class RunReport {
  private RunReport() {}

  public static void requireSuccess(Summary summary) {
    if (summary.status() == Summary.Status.FAILED) {
      throw new UnavailableException("Run \"" + summary.id() + "\" failed: " + summary.error());
    }
  }

  public static List<String> lines(Summary summary) {
    Summary.Cost cost = Objects.requireNonNull(summary.cost());
    List<String> lines = new ArrayList<>();
    lines.add(
        row(
            "Graph",
            count(summary.vertices(), "vertex", "vertices")
                + ", "
                + count(summary.edges(), "edge", "edges")));
    lines.add(row("Clusters", "%,d".formatted(summary.clusters())));
    Summary.Objective objective = summary.objective();
    if (objective == null) {
      lines.add(row("Cost", disagreements(cost) + " (" + baselines(summary, cost) + ")"));
      lines.add(
          row(
              "Bound",
              bound(
                  (double) cost.value(),
                  cost.exact(),
                  (double) cost.margin(),
                  (double) cost.lowerBound(),
                  "%,d".formatted(cost.lowerBound()))));
    } else {
      lines.add(row("Objective", objective(objective)));
      lines.add(
          row(
              "Bound",
              bound(
                  objective.value(),
                  objective.exact(),
                  objective.margin(),
                  objective.lowerBound(),
                  price(objective.lowerBound(), RoundingMode.DOWN))));
      lines.add(row("Cost", disagreements(cost) + ", if every edge and missing pair counted as 1"));
    }
    Summary.Rules rules = summary.rules();
    if (rules != null) {
      lines.add(
          row("Rules", "%,d applied, %,d set aside".formatted(rules.applied(), rules.setAside())));
    }
    notes(summary).forEach(note -> lines.add(row("Note", note)));
    return lines;
  }

  /** What the run found wrong with the stream and the rules, a line for each. */
  public static List<String> notes(Summary summary) {
    List<String> notes = new ArrayList<>();
    Summary.Anomalies anomalies = summary.anomalies();
    if (anomalies != null) {
      note(notes, anomalies.repeatedEdges(), "added more than once; see --edges set");
      note(
          notes,
          anomalies.negativeEdges(),
          "removed more often than added; each extra removal cancels a later add");
      if (anomalies.unmatchedRemovals() > 0) {
        notes.add(
            count(anomalies.unmatchedRemovals(), "removal", "removals")
                + " found no edge to remove. If another was meant, it is still there.");
      }
      if (anomalies.unkeyedRecords() > 0) {
        notes.add(
            count(anomalies.unkeyedRecords(), "record", "records")
                + " had no key, so removals can miss their edges. Key each by its pair.");
      }
      anomalies.examples().stream()
          .limit(3)
          .forEach(example -> notes.add(Excerpt.of(example, 200)));
    }
    Summary.Rules rules = summary.rules();
    if (rules != null) {
      rules.examples().stream().limit(3).forEach(example -> notes.add(Excerpt.of(example, 300)));
    }
    return notes;
  }

  public static String row(String heading, String text) {
    return "  %-9s %s".formatted(heading, text);
  }

  public static String count(long number, String one, String many) {
    return "%,d %s".formatted(number, number == 1 ? one : many);
  }

  private static String disagreements(Summary.Cost cost) {
    return cost.exact()
        ? count(cost.value(), "disagreement", "disagreements")
        : "about %,d ± %,d disagreements".formatted(cost.value(), cost.margin());
  }

  private static String baselines(Summary summary, Summary.Cost cost) {
    String none = "no clustering: %,d".formatted(summary.edges());
    return summary.method() == Method.PIVOT
        ? none
        : "pivot alone: %,d; %s".formatted(cost.pivot(), none);
  }

  private static String objective(Summary.Objective objective) {
    String value = price(objective.value(), RoundingMode.HALF_UP);
    return "%s (threshold %s, missing pair %s)"
        .formatted(
            objective.exact()
                ? value
                : "about " + value + " ± " + price(objective.margin(), RoundingMode.UP),
            ScoreRange.format(objective.threshold()),
            ScoreRange.format(objective.missing()));
  }

  private static String price(double value, RoundingMode rounding) {
    return "%,.2f".formatted(BigDecimal.valueOf(value).setScale(2, rounding));
  }

  private static String bound(
      double value, boolean exact, double margin, double lowerBound, String shown) {
    if (exact && value <= lowerBound) {
      return "no clustering costs less, so this one is optimal";
    }
    String bound = "no clustering costs under " + shown;
    if (lowerBound == 0) {
      return bound;
    }
    double ratio = Math.ceil(100 * (value + margin) / lowerBound) / 100;
    return "%s, so this is within %.2f times the optimum".formatted(bound, ratio);
  }

  private static void note(List<String> notes, long edges, String what) {
    if (edges > 0) {
      notes.add(count(edges, "edge was ", "edges were ") + what + ".");
    }
  }
}
