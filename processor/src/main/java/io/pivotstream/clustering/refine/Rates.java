package io.pivotstream.clustering.refine;

/** How often known pairs of each grade of {@link Likeness} turned out to be edges. */
final class Rates {
  private final int[] observations = new int[Likeness.GRADES];
  private final double[] pairs = new double[Likeness.GRADES];
  private final double[] edges = new double[Likeness.GRADES];

  /** Notes a known pair that stands for {@code weight} unknown ones. */
  void add(int grade, double weight, boolean edge) {
    observations[grade]++;
    pairs[grade] += weight;
    edges[grade] += edge ? weight : 0;
  }

  /**
   * The chance of an edge at each grade. These rates are drawn towards those of a wider survey,
   * which count for {@code surveyWeight} observations, and those a little towards the likeness.
   */
  double[] chances(Rates survey, double surveyWeight) {
    double[] chances = new double[Likeness.GRADES];
    for (int grade = 0; grade < chances.length; grade++) {
      double usual = survey.rate(grade, Likeness.cosine(grade), 1);
      chances[grade] = rate(grade, usual, surveyWeight);
    }
    return chances;
  }

  private double rate(int grade, double prior, double priorWeight) {
    int seen = observations[grade];
    double observed = seen == 0 ? 0 : edges[grade] / pairs[grade];
    return (seen * observed + priorWeight * prior) / (seen + priorWeight);
  }
}
