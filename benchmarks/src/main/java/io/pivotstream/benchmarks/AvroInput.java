package io.pivotstream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Operation;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;

/** Edge changes in Avro, and a registry on loopback that has their one schema. */
final class AvroInput implements AutoCloseable {
  private static final byte[] HEADER = {0, 0, 0, 0, 1};
  private static final String SCHEMA =
      """
      {"type": "record", "name": "Edge", "fields": [
        {"name": "op", "type": {"type": "enum", "name": "Op", "symbols": ["ADD", "REMOVE"]}},
        {"name": "u", "type": "string"},
        {"name": "v", "type": "string"}]}""";

  private final HttpServer registry =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  AvroInput() throws IOException {
    byte[] answer = Json.write(Map.of("schema", SCHEMA));
    registry.createContext(
        "/schemas/ids/1",
        exchange -> {
          exchange.sendResponseHeaders(200, answer.length);
          exchange.getResponseBody().write(answer);
          exchange.close();
        });
    registry.start();
  }

  static byte[] write(EdgeChange change) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(HEADER);
    Encoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
    try {
      out.writeEnum(change.op() == Operation.ADD ? 0 : 1);
      out.writeBytes(change.u().getBytes(UTF_8));
      out.writeBytes(change.v().getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  String registryUrl() {
    return "http://127.0.0.1:" + registry.getAddress().getPort();
  }

  @Override
  public void close() {
    registry.stop(0);
  }
}
