package io.pivotstream.testing;

import io.pivotstream.service.Instance;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** Plain requests to an instance, as a probe or a scraper makes them. */
public final class Probe {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private Probe() {}

  public static HttpResponse<String> get(Instance instance, String target) {
    return send(HttpRequest.newBuilder(instance.address().resolve(target)));
  }

  public static HttpResponse<String> post(Instance instance, String target, String body) {
    return send(
        HttpRequest.newBuilder(instance.address().resolve(target))
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  public static HttpResponse<String> delete(Instance instance, String target) {
    return send(HttpRequest.newBuilder(instance.address().resolve(target)).DELETE());
  }

  /** The sum over the series whose line starts with {@code name}. */
  public static double metric(Instance instance, String name) {
    return get(instance, "/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(name))
        .map(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .reduce(Double::sum)
        .orElseThrow();
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) {
    return CLIENT
        .sendAsync(request.timeout(LiveGraph.TIMEOUT).build(), HttpResponse.BodyHandlers.ofString())
        .join();
  }
}
