package io.pivotstream.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/** Makes the bodies of requests that send edges. */
final class Uploads {
  private Uploads() {}

  static byte[] lines(List<EdgeChange> changes) {
    ByteArrayOutputStream lines = new ByteArrayOutputStream();
    for (EdgeChange change : changes) {
      lines.writeBytes(Json.write(change));
      lines.write('\n');
    }
    return lines.toByteArray();
  }

  /** The text, so many times over, as one gzip member. */
  static byte[] gzip(String text, int times) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    byte[] bytes = text.getBytes(UTF_8);
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      for (int time = 0; time < times; time++) {
        out.write(bytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }
}
