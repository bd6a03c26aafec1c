package io.pivotstream.http;

/** Ends a request with an error. The message says what is wrong and what to do about it. */
final class Problem extends RuntimeException {
  private final int status;

  Problem(int status, String detail) {
    super(detail, null, false, false);
    this.status = status;
  }

  static Problem badRequest(String detail) {
    return new Problem(400, detail);
  }

  static Problem notFound(String detail) {
    return new Problem(404, detail);
  }

  static Problem tooLarge(String detail) {
    return new Problem(413, detail);
  }

  /** Nothing has changed, and asking again soon may help. */
  static Problem unavailable(String detail) {
    return new Problem(503, detail);
  }

  int status() {
    return status;
  }

  String detail() {
    return String.valueOf(getMessage());
  }
}
