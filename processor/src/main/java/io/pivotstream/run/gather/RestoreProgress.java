package io.pivotstream.run.gather;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.OptionalLong;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.state.HostInfo;

/** How many changelog records an instance has yet to restore for its active tasks. */
public final class RestoreProgress {
  /** Carries that number on every answer of {@code /health/ready}. */
  public static final String HEADER = "Pivotstream-Restoring";

  private static final int TIMEOUT_MILLIS = 3_000;

  private RestoreProgress() {}

  /** From the metrics, since an application has one restore listener and may want it itself. */
  static long remaining(KafkaStreams streams) {
    return streams.metrics().entrySet().stream()
        .filter(metric -> metric.getKey().name().equals("restore-remaining-records-total"))
        .mapToLong(
            metric -> metric.getValue().metricValue() instanceof Number left ? left.longValue() : 0)
        .map(left -> Math.max(left, 0))
        .sum();
  }

  /** Empty if the instance does not answer, or is of a release that does not tell. */
  static OptionalLong remaining(HostInfo instance) {
    URI uri = URI.create(AdjacencyWire.address(instance) + "/health/ready");
    HttpURLConnection connection = null;
    try {
      connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
      connection.setRequestMethod("HEAD");
      connection.setInstanceFollowRedirects(false);
      connection.setConnectTimeout(TIMEOUT_MILLIS);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      long left = connection.getHeaderFieldLong(HEADER, -1);
      return left < 0 ? OptionalLong.empty() : OptionalLong.of(left);
    } catch (IOException e) {
      return OptionalLong.empty();
    } finally {
      if (connection != null) {
        connection.disconnect();
      }
    }
  }
}
