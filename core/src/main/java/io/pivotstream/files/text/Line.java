package io.pivotstream.files.text;

/**
 * A line of a file, or a piece of one that is too long to hold.
 *
 * @param number counted from 1
 * @param ending the line break as the file has it, if any
 * @param partial whether the line goes on in the next piece
 */
public record Line(long number, String text, String ending, boolean partial) {
  /** A whole line in the same place, with other text. */
  public Line withText(String other) {
    return new Line(number, other, "", false);
  }
}
