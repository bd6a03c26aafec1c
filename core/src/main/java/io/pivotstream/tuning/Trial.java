package io.pivotstream.tuning;

/** Some settings, and how well a run with them matches the truth. */
public record Trial(Settings settings, Pairwise pairwise) {}
