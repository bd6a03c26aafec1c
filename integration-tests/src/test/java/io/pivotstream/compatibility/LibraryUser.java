package io.pivotstream.compatibility;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.service.Instance;
import io.pivotstream.service.ServiceConfig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.streams.state.HostInfo;

/** Serves a graph until SIGTERM. Takes the brokers, the graph's name and a data directory. */
public final class LibraryUser {
  private LibraryUser() {}

  public static void main(String[] args) {
    KafkaSettings kafka =
        KafkaSettings.of(Map.of("bootstrap.servers", args[0], "session.timeout.ms", 4_000));
    Instance instance =
        Instance.start(
            ServiceConfig.builder(kafka, args[1], Path.of(args[2]))
                .threads(1)
                .partitions(2)
                .seed(1L)
                .http(new HostInfo("127.0.0.1", 0))
                .build());
    Runtime.getRuntime().addShutdownHook(new Thread(instance::close));
    instance.awaitReady(Duration.ofMinutes(3));
    System.err.println("Serving");
    instance.awaitStop();
  }
}
