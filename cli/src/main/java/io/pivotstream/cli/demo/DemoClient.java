package io.pivotstream.cli.demo;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Summary;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Calls the demo's own instance over HTTP, as a matcher's service would. */
record DemoClient(URI instance, @Nullable String token) {
  /** Returns once published labels cover the changes, and all that was sent before them. */
  void sendAndWait(List<EdgeChange> changes) throws IOException {
    call("/v1/edges?wait=true&timeout=3600", Json.write(changes));
  }

  Summary lastUpdate() throws IOException {
    return Json.read(call("/v1/runs/live", null), Summary.class);
  }

  private byte[] call(String target, byte @Nullable [] body) throws IOException {
    HttpURLConnection call =
        (HttpURLConnection) instance.resolve(target).toURL().openConnection(Proxy.NO_PROXY);
    if (token != null) {
      call.setRequestProperty("Authorization", "Bearer " + token);
    }
    if (body != null) {
      call.setDoOutput(true);
      call.setRequestProperty("Content-Type", "application/json");
      try (OutputStream out = call.getOutputStream()) {
        out.write(body);
      }
    }
    try (InputStream in = call.getInputStream()) {
      return in.readAllBytes();
    }
  }
}
