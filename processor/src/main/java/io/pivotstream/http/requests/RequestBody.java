package io.pivotstream.http.requests;

import io.javalin.http.Context;
import io.pivotstream.input.Excerpt;
import io.pivotstream.schemas.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.Arrays;
import java.util.concurrent.TimeoutException;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * A request's body, inflated if it is gzip. Whatever goes wrong with it is a {@link Problem}, and
 * it is never longer than {@link Limits#BODY_BYTES}, before or after inflating.
 */
public final class RequestBody implements AutoCloseable {
  private static final byte[] GZIP_MAGIC = {0x1f, (byte) 0x8b};

  private final InputStream sent;
  private final InputStream content;

  private RequestBody(InputStream sent, InputStream content) {
    this.sent = sent;
    this.content = content;
  }

  /** Refuses what the headers alone show to be unusable, so that the client need not send it. */
  public static void checkHeaders(Context context) {
    if (context.req().getContentLengthLong() > Limits.BODY_BYTES) {
      throw tooLarge();
    }
    String encoding = context.header("Content-Encoding");
    if (encoding != null && !encoding.matches("(?i)identity|(x-)?gzip")) {
      throw new Problem(
          415, "The encoding " + Excerpt.quote(encoding) + " is unknown. Send gzip or none.");
    }
  }

  public static RequestBody of(Context context) {
    try {
      return of(context.req().getInputStream());
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  public static RequestBody of(InputStream request) throws IOException {
    PushbackInputStream peeked = new PushbackInputStream(request, GZIP_MAGIC.length);
    byte[] start = peeked.readNBytes(GZIP_MAGIC.length);
    peeked.unread(start);
    InputStream sent = new Bounded(peeked);
    boolean gzip = Arrays.equals(start, GZIP_MAGIC);
    return new RequestBody(sent, gzip ? new Bounded(new GZIPInputStream(sent, 8192)) : sent);
  }

  /** Fills some of the buffer and says how much, or -1 at the end. */
  int read(byte[] buffer, int offset, int length) {
    try {
      int count = content.read(buffer, offset, length);
      // GZIPInputStream takes any failure between two members for the end.
      if (count < 0 && sent.read() >= 0) {
        throw new ZipException("there is more after the gzip data");
      }
      return count;
    } catch (IOException e) {
      throw unreadable(e);
    } catch (StackOverflowError e) {
      // It also recurses once for each member that holds nothing.
      throw Problem.badRequest("The body is gzip with thousands of empty members.");
    }
  }

  /** All that is left of it. */
  public byte[] readAll() {
    try {
      return content.readAllBytes();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Frees the inflater. The request's own stream is left to the server. */
  @Override
  public void close() throws IOException {
    if (content != sent) {
      ((Bounded) content).source.close();
    }
  }

  private static Problem tooLarge() {
    return Problem.tooLarge("The body is over the limit of 64 MiB. Send it in parts.");
  }

  private static Problem unreadable(IOException failure) {
    if (failure.getCause() instanceof TimeoutException) {
      return new Problem(408, "The body stopped coming before its end.");
    }
    return Problem.badRequest(
        failure instanceof ZipException
            ? "The body is damaged gzip: " + failure.getMessage() + "."
            : "The body broke off before its end.");
  }

  private static final class Bounded extends InputStream {
    final InputStream source;
    private long left = Limits.BODY_BYTES;

    Bounded(InputStream source) {
      this.source = source;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = source.read(buffer, offset, length);
      left -= Math.max(count, 0);
      if (left < 0) {
        throw tooLarge();
      }
      return count;
    }

    /** Told that nothing is available, GZIPInputStream would drop the members yet to arrive. */
    @Override
    public int available() {
      return 1;
    }
  }
}
