package io.pivotstream.cli.demo;

import static io.pivotstream.schemas.Operation.ADD;

import io.pivotstream.schemas.EdgeChange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/**
 * The demo's graph. Shops list the same furniture under different titles, and a matcher scores the
 * titles that it compares. It never compares some true matches, doubts others, and now and then
 * takes two sizes for one.
 */
final class DemoGraph {
  private static final List<String> MATERIALS =
      List.of(
          "Ash", "Bamboo", "Beech", "Birch", "Cherry", "Maple", "Oak", "Pine", "Steel", "Teak",
          "Walnut");
  private static final List<String> ITEMS =
      List.of(
          "bed",
          "bench",
          "bookcase",
          "cabinet",
          "desk",
          "dresser",
          "ladder",
          "shelf",
          "sideboard",
          "table",
          "wardrobe");

  /** One for each shop. The arguments are material, item and centimetres. */
  private static final List<String> TITLES =
      List.of(
          "%s %s, %d cm",
          "%S %S %dCM",
          "%3$d cm %2$s (%1$s)",
          "%s %s W%d",
          "%2$s | %1$s | %3$d",
          "Solid %s %s %dcm",
          "%s-%s-%d",
          "New: %s %s, width %d");

  private static final double FOUND = 0.88;
  private static final double DOUBTED = 0.06;
  private static final double SIZES_COMPARED = 0.25;
  private static final double CONFUSED = 0.12;
  private static final double SURE = 0.95;
  private static final double UNLIKELY = 0.1;

  private static final Product HALVED = new Product("Walnut", "bookcase", 180);
  private static final Product NARROW = new Product("Oak", "desk", 120);
  private static final Product WIDE = new Product("Oak", "desk", 140);
  private static final Product RELISTED = new Product("Teak", "bench", 160);
  private static final Product WITHDRAWN = new Product("Steel", "shelf", 80);
  private static final Product SLIM = new Product("Pine", "wardrobe", 100);
  private static final Product BROAD = new Product("Pine", "wardrobe", 200);

  private final List<EdgeChange> matches = new ArrayList<>();
  private final Map<String, String> truth = new HashMap<>();

  /** Something that the matcher learns after the first run. */
  record Correction(String story, List<EdgeChange> changes) {}

  private record Product(String material, String item, int centimetres) {
    /** The titles in the shops from one number up to, but without, another. */
    List<String> titles(int from, int to) {
      return TITLES.subList(from, to).stream()
          .map(title -> String.format(Locale.ROOT, title, material, item, centimetres))
          .toList();
    }
  }

  DemoGraph(Random random) {
    Set<Product> staged = Set.of(HALVED, NARROW, WIDE, RELISTED, WITHDRAWN, SLIM, BROAD);
    for (String material : MATERIALS) {
      for (String item : ITEMS) {
        List<String> smaller = List.of();
        for (int centimetres = 60; centimetres <= 220; centimetres += 20) {
          Product product = new Product(material, item, centimetres);
          smaller = staged.contains(product) ? List.of() : addAtRandom(product, smaller, random);
        }
      }
    }
    addAlike(HALVED, 0, 3);
    addAlike(HALVED, 3, 5);
    addAlike(NARROW, 0, 3);
    addAlike(WIDE, 0, 2);
    matches.addAll(between(NARROW.titles(0, 3), WIDE.titles(0, 2), 0.7));
    addAlike(RELISTED, 0, 4);
    addAlike(WITHDRAWN, 0, 4);
    addAlike(SLIM, 0, 4);
    addAlike(BROAD, 0, 4);
    matches.addAll(between(SLIM.titles(1, 3), BROAD.titles(1, 3), UNLIKELY));
  }

  List<EdgeChange> matches() {
    return matches;
  }

  /** The product that each title is for. */
  Map<String, String> truth() {
    return truth;
  }

  /** Each is about products of its own, so that what it moves can be told apart. */
  List<Correction> corrections() {
    return List.of(
        new Correction(
            "Two groups of titles turn out to be one bookcase.",
            between(HALVED.titles(0, 3), HALVED.titles(3, 5), SURE)),
        new Correction(
            "The scores between two sizes of a desk fall from 0.7 to 0.1.",
            between(NARROW.titles(0, 3), WIDE.titles(0, 2), UNLIKELY)),
        new Correction(
            "Another shop lists a bench.",
            between(RELISTED.titles(4, 5), RELISTED.titles(0, 3), SURE)),
        new Correction(
            "A shop withdraws a shelf.",
            WITHDRAWN.titles(0, 3).stream()
                .map(title -> EdgeChange.remove(WITHDRAWN.titles(3, 4).get(0), title))
                .toList()),
        new Correction(
            "One wrong score of 0.95 links two wardrobes, against four of 0.1.",
            between(SLIM.titles(0, 1), BROAD.titles(0, 1), SURE)));
  }

  private List<String> addAtRandom(Product product, List<String> smaller, Random random) {
    List<String> titles = list(product, 0, random.nextInt(3, TITLES.size() + 1));
    for (int shop = 0; shop < titles.size(); shop++) {
      for (String twin : titles.subList(0, shop)) {
        if (random.nextDouble() < FOUND) {
          matches.add(
              scored(titles.get(shop), twin, score(random.nextDouble() >= DOUBTED, random)));
        }
      }
      for (String other : smaller) {
        if (random.nextDouble() < SIZES_COMPARED) {
          matches.add(
              scored(titles.get(shop), other, score(random.nextDouble() < CONFUSED, random)));
        }
      }
    }
    return titles;
  }

  /** In hundredths, on one side of 0.5. */
  private static double score(boolean alike, Random random) {
    return (alike ? random.nextInt(55, 101) : random.nextInt(1, 50)) / 100.0;
  }

  private static EdgeChange scored(String u, String v, double score) {
    return new EdgeChange(ADD, u, v, score);
  }

  private void addAlike(Product product, int from, int to) {
    List<String> titles = list(product, from, to);
    for (int i = 1; i < titles.size(); i++) {
      matches.addAll(between(titles.subList(i, i + 1), titles.subList(0, i), SURE));
    }
  }

  private List<String> list(Product product, int from, int to) {
    List<String> titles = product.titles(from, to);
    titles.forEach(title -> truth.put(title, product.toString()));
    return titles;
  }

  private static List<EdgeChange> between(List<String> some, List<String> others, double score) {
    List<EdgeChange> pairs = new ArrayList<>();
    for (String u : some) {
      for (String v : others) {
        pairs.add(scored(u, v, score));
      }
    }
    return pairs;
  }
}
