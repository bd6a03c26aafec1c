package io.pivotstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A registry on loopback that says what a test tells it to, for the answers of a broken one. */
public final class FakeRegistry implements AutoCloseable {
  public record Reply(int status, String body) {}

  static {
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  public final List<String> paths = new CopyOnWriteArrayList<>();

  /** If set, the reply to every request. */
  public volatile Reply failure;

  public volatile Headers lastHeaders;

  private final Map<String, String> bodies = new ConcurrentHashMap<>();
  private final HttpServer server;

  public FakeRegistry() throws IOException {
    this(HttpServer.create());
  }

  /** Takes a server that is not bound yet. */
  public FakeRegistry(HttpServer server) throws IOException {
    this.server = server;
    server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** In the body, ' stands for a double quote. */
  public void put(String path, String body) {
    bodies.put(path, body.replace('\'', '"'));
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    exchange.getRequestBody().readAllBytes();
    paths.add(path);
    lastHeaders = exchange.getRequestHeaders();
    Reply reply = failure;
    if (reply == null) {
      String body = bodies.get(path);
      reply = body == null ? new Reply(404, "{\"error_code\":40403}") : new Reply(200, body);
    }
    byte[] bytes = reply.body().getBytes(UTF_8);
    exchange.sendResponseHeaders(reply.status(), bytes.length);
    exchange.getResponseBody().write(bytes);
    exchange.close();
  }
}
