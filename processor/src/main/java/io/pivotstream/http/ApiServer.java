package io.pivotstream.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.Javalin;
import io.javalin.http.Context;
import io.javalin.http.UnauthorizedResponse;
import io.javalin.util.JavalinBindException;
import io.pivotstream.client.RefusedException;
import io.pivotstream.run.AdjacencyWire;
import io.pivotstream.topology.CutUnavailableException;
import io.pivotstream.topology.SealedPages;
import java.io.IOException;
import java.security.MessageDigest;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/** Serves one instance's routes. */
public final class ApiServer implements AutoCloseable {
  private final Backend backend;
  private final Javalin javalin;

  /**
   * Starts to listen.
   *
   * @param advertised the name under which other instances reach this one, if it was given one
   */
  public ApiServer(
      HostInfo listen, @Nullable HostInfo advertised, @Nullable String token, Backend backend) {
    this.backend = backend;
    this.javalin =
        Javalin.create(
            config -> {
              config.jetty.host = listen.host();
              config.jetty.port = listen.port();
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              config.routes.before("/internal/*", context -> authorize(context, token));
              config.routes.get("/health/live", context -> context.result("ok"));
              config.routes.get(
                  "/health/ready",
                  context -> context.status(backend.peers().isReady() ? 200 : 503));
              config.routes.get("/internal/partitions/{n}/adjacency", this::adjacency);
            });
    try {
      javalin.start();
    } catch (JavalinBindException e) {
      throw new RefusedException(
          "Cannot listen on %s:%d: the port is in use. Choose another with --http."
              .formatted(listen.host(), listen.port()),
          e);
    }
  }

  public int port() {
    return javalin.port();
  }

  @Override
  public void close() {
    javalin.stop();
  }

  private static void authorize(Context context, @Nullable String token) {
    byte[] given = String.valueOf(context.header("Authorization")).getBytes(UTF_8);
    if (token != null && !MessageDigest.isEqual(given, ("Bearer " + token).getBytes(UTF_8))) {
      throw new UnauthorizedResponse();
    }
  }

  private void adjacency(Context context) throws IOException {
    int partition = Integer.parseInt(context.pathParam("n"));
    long cut = Long.parseLong(String.valueOf(context.queryParam("run")));
    try (SealedPages pages = backend.peers().openLocal(partition, cut)) {
      context.contentType("application/octet-stream");
      AdjacencyWire.write(pages, context.res().getOutputStream());
    } catch (CutUnavailableException e) {
      context.header(AdjacencyWire.PASSED_BY, Long.toString(e.passedBy()));
      context.status(e.passedBy() == 0 ? 503 : 410);
    }
  }
}
