package io.pivotstream.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/**
 * Generates the files in examples/customers. People live in households and have records in several
 * systems. A simulated matcher compares some of the records in a household, and few beyond it.
 */
final class Customers {
  private static final List<String> SYSTEMS = List.of("crm", "shop", "mail");
  private static final int HOUSEHOLDS = 200;
  private static final int SAMPLED = HOUSEHOLDS / 5;
  private static final double COMPARED = 0.75;

  private final Random random = new Random(1);
  private final List<Entry> entries = new ArrayList<>();

  private record Entry(String id, int household, int person) {}

  private Customers() {
    int people = 0;
    for (int household = 0; household < HOUSEHOLDS; household++) {
      for (int members = 1 + random.nextInt(3); members > 0; members--) {
        people++;
        for (int records = 1 + random.nextInt(5); records > 0; records--) {
          String system = SYSTEMS.get(random.nextInt(SYSTEMS.size()));
          String id = String.format(Locale.ROOT, "%s-%04d", system, entries.size() + 1);
          entries.add(new Entry(id, household, people));
        }
      }
    }
  }

  /** Each file's text, by its name. */
  static Map<String, String> files() {
    Customers customers = new Customers();
    return Map.of(
        "pairs.csv", customers.pairs(),
        "sample.csv", customers.truth(0, SAMPLED),
        "truth.csv", customers.truth(SAMPLED, HOUSEHOLDS));
  }

  private String pairs() {
    StringBuilder text = new StringBuilder("unique_id_l,unique_id_r,match_probability\n");
    for (int i = 0; i < entries.size(); i++) {
      Entry left = entries.get(i);
      for (Entry right : entries.subList(i + 1, entries.size())) {
        boolean together = left.household() == right.household();
        if (random.nextDouble() < (together ? COMPARED : 0.0003)) {
          double usual = left.person() == right.person() ? 2.6 : together ? -0.5 : -2;
          double logOdds = usual + 1.1 * random.nextGaussian();
          double score = 1 / (1 + StrictMath.exp(-logOdds));
          text.append(String.format(Locale.ROOT, "%s,%s,%.3f\n", left.id(), right.id(), score));
        }
      }
    }
    return text.toString();
  }

  private String truth(int fromHousehold, int toHousehold) {
    StringBuilder text = new StringBuilder("unique_id,entity\n");
    entries.stream()
        .filter(entry -> entry.household() >= fromHousehold && entry.household() < toHousehold)
        .forEach(entry -> text.append(entry.id() + ",person-" + entry.person() + "\n"));
    return text.toString();
  }
}
