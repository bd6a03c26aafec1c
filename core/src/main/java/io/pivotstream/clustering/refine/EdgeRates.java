package io.pivotstream.clustering.refine;

/**
 * How often known pairs turned out to be edges, and how much those attract, by how alike their two
 * neighbourhoods are.
 */
final class EdgeRates {
  private static final int GRADES = 20;
  private final int[] observations = new int[GRADES];
  private final double[] pairs = new double[GRADES];
  private final double[] edges = new double[GRADES];
  private final int[] edgeObservations = new int[GRADES];
  private final double[] attractions = new double[GRADES];
  private final double[] squares = new double[GRADES];

  /** Rounds the cosine between two neighbourhoods to a grade. */
  static int grade(double cosine) {
    return Math.min(GRADES - 1, (int) (cosine * GRADES));
  }

  /** Notes a known pair that stands for {@code weight} unknown ones. */
  void addPair(int grade, double weight) {
    observations[grade]++;
    pairs[grade] += weight;
  }

  /** Notes that such a pair is an edge. */
  void addEdge(int grade, double weight, double attraction) {
    edgeObservations[grade]++;
    edges[grade] += weight;
    attractions[grade] += weight * attraction;
    squares[grade] += weight * attraction * attraction;
  }

  /**
   * The chance of an edge at each grade. These rates are drawn towards those of a wider survey,
   * which count for {@code surveyWeight} observations, and those a little towards the cosine.
   */
  double[] chances(EdgeRates survey, double surveyWeight) {
    double[] chances = new double[GRADES];
    for (int grade = 0; grade < chances.length; grade++) {
      double usual = survey.rate(grade, (grade + 0.5) / GRADES, 1);
      chances[grade] = rate(grade, usual, surveyWeight);
    }
    return chances;
  }

  /**
   * The attraction of an edge at each grade, drawn towards the survey's as the chances are, and
   * that a little towards the middle of the range from {@code least} to 1.
   *
   * @param caution by how many standard deviations each mean is moved towards 0
   */
  double[] attractions(EdgeRates survey, double surveyWeight, double least, double caution) {
    double[] cautious = new double[GRADES];
    for (int grade = 0; grade < cautious.length; grade++) {
      double usual = survey.mean(survey.attractions, grade, (least + 1) / 2, 1);
      double usualSquare = survey.mean(survey.squares, grade, (least * least + 1) / 2, 1);
      double mean = mean(attractions, grade, usual, surveyWeight);
      double variance = mean(squares, grade, usualSquare, surveyWeight) - mean * mean;
      double size = Math.abs(mean) - caution * Math.sqrt(Math.max(0, variance));
      cautious[grade] = Math.copySign(Math.max(0, size), mean);
    }
    return cautious;
  }

  private double mean(double[] sums, int grade, double prior, double priorWeight) {
    int seen = edgeObservations[grade];
    double observed = seen == 0 ? 0 : sums[grade] / edges[grade];
    return (seen * observed + priorWeight * prior) / (seen + priorWeight);
  }

  private double rate(int grade, double prior, double priorWeight) {
    int seen = observations[grade];
    double observed = seen == 0 ? 0 : edges[grade] / pairs[grade];
    return (seen * observed + priorWeight * prior) / (seen + priorWeight);
  }
}
