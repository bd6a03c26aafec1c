package io.pivotstream.http.requests;

/** Ends a request with an error. The message says what is wrong and what to do about it. */
public final class Problem extends RuntimeException {
  private final int status;

  public Problem(int status, String detail) {
    super(detail, null, false, false);
    this.status = status;
  }

  public static Problem badRequest(String detail) {
    return new Problem(400, detail);
  }

  public static Problem notFound(String detail) {
    return new Problem(404, detail);
  }

  public static Problem tooLarge(String detail) {
    return new Problem(413, detail);
  }

  /** Nothing has changed, and asking again soon may help. */
  public static Problem unavailable(String detail) {
    return new Problem(503, detail);
  }

  public int status() {
    return status;
  }

  String detail() {
    return String.valueOf(getMessage());
  }
}
