package io.pivotstream.http.requests;

import io.pivotstream.schemas.Limits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a body into its messages, holding one at a time. The body is an array of objects, or objects
 * one after another, as in JSON Lines.
 *
 * <p>It only finds where a message ends. Judging it is left to the parser that reads the edges
 * topic, so both accept the same. Once a message is plainly broken, it is handed over as it stands.
 */
public final class MessageSplitter {
  private static final int END = -1;
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf};
  private static final int ENOUGH_TO_QUOTE = 200;

  private final RequestBody body;
  private final byte[] buffer = new byte[16 << 10];
  private int position;
  private int filled;
  private byte[] message = new byte[256];
  private int length;
  private final boolean inArray;
  private int line = 1;
  private int startLine;
  private int count;

  public MessageSplitter(RequestBody body) {
    this.body = body;
    if (peek() == 0xff || peek() == 0xfe) {
      throw Problem.badRequest("The body is UTF-16. Send UTF-8.");
    }
    if (peek() == (BYTE_ORDER_MARK[0] & 0xff)) {
      for (byte expected : BYTE_ORDER_MARK) {
        if (take() != (expected & 0xff)) {
          throw Problem.badRequest("The body does not start with JSON.");
        }
      }
    }
    inArray = skipSpace() == '[';
    if (inArray) {
      take();
    }
  }

  /** The next message, or null after the last. */
  public byte @Nullable [] next() {
    if (inArray ? !passSeparator() : skipSpace() == END) {
      return null;
    }
    int first = skipSpace();
    count++;
    startLine = line;
    length = 0;
    if (first == '{') {
      copyObject();
    } else {
      while (length < ENOUGH_TO_QUOTE && peek() != END && ",]\n".indexOf(peek()) < 0) {
        copy();
      }
    }
    return Arrays.copyOf(message, length);
  }

  /** Names the latest message, to begin a sentence with. */
  public String where() {
    return "Message " + count + " (line " + startLine + ")";
  }

  /** Whether the array goes on. */
  private boolean passSeparator() {
    int next = skipSpace();
    if (next == ']') {
      take();
      if (skipSpace() != END) {
        throw Problem.badRequest("Line " + line + ": there is more after the array.");
      }
      return false;
    }
    if (next == END) {
      throw Problem.badRequest("Line " + line + ": the body ends before its array does.");
    }
    if (count > 0 && take() != ',') {
      throw Problem.badRequest(where() + " must be followed by \",\" or \"]\".");
    }
    return true;
  }

  private void copyObject() {
    int depth = 0;
    int previous = END;
    do {
      int next = copy();
      if (next == END || (next == '"' && !copyString())) {
        return;
      }
      if (next == '{' || next == '[') {
        // Where no value can start, this is the next line after one that was cut short.
        if ((depth == 1 && previous != ':') || ++depth > Limits.NESTING) {
          return;
        }
      } else if (next == '}' || next == ']') {
        depth--;
      }
      previous = isSpace(next) ? previous : next;
    } while (depth > 0);
  }

  /** Whether the string ends as it should. */
  private boolean copyString() {
    int next = copy();
    while (next != '"' && next != '\n' && next != END) {
      if (next == '\\') {
        copy();
      }
      next = copy();
    }
    return next == '"';
  }

  private int copy() {
    int next = take();
    if (next != END) {
      if (length == Limits.RECORD_BYTES) {
        throw Problem.tooLarge(where() + " is over the limit of 1 MiB.");
      }
      if (length == message.length) {
        message = Arrays.copyOf(message, 2 * length);
      }
      message[length++] = (byte) next;
    }
    return next;
  }

  private int skipSpace() {
    while (isSpace(peek())) {
      take();
    }
    return peek();
  }

  private int take() {
    int next = peek();
    position += next == END ? 0 : 1;
    line += next == '\n' ? 1 : 0;
    return next;
  }

  private int peek() {
    while (position == filled) {
      position = 0;
      filled = body.read(buffer, 0, buffer.length);
    }
    return filled < 0 ? END : buffer[position] & 0xff;
  }

  private static boolean isSpace(int next) {
    return next == ' ' || next == '\n' || next == '\r' || next == '\t';
  }
}
