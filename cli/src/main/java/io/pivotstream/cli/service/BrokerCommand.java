package io.pivotstream.cli.service;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.Subcommand;
import io.pivotstream.cli.broker.EmbeddedBroker;
import io.pivotstream.cli.options.KafkaOptions;
import io.pivotstream.cli.options.OptionValues;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "broker",
    description = "Run the embedded Kafka broker alone, to try several instances.",
    footer = {
      "  pivotstream broker --port 9092 --data-dir data/kafka",
      "  pivotstream serve --bootstrap-servers 127.0.0.1:9092 --data-dir data/1",
      "  pivotstream serve --bootstrap-servers 127.0.0.1:9092 --data-dir data/2 \\",
      "      --http 127.0.0.1:8081"
    })
public final class BrokerCommand implements Subcommand {
  public static final String DEFAULT_DATA_DIR = "pivotstream-data";

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port to listen on, on loopback; 0 takes a free one. Default: 9092.")
  OptionValues.Port port = new OptionValues.Port(KafkaOptions.DEFAULT_PORT);

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Where the broker keeps its topics. Default: ${DEFAULT-VALUE}.")
  Path dataDir = Path.of(DEFAULT_DATA_DIR);

  /**
   * {@code serve} and {@code broker} use the same place, so either can take over from the other.
   */
  static EmbeddedBroker start(Invocation invocation, Path dataDir, int port) {
    EmbeddedBroker broker = invocation.open(() -> EmbeddedBroker.start(home(dataDir), port));
    LoggerFactory.getLogger(BrokerCommand.class)
        .info(
            "Kafka broker listening on {}, with its data in {}",
            broker.bootstrapServers(),
            dataDir);
    return broker;
  }

  static boolean hasData(Path dataDir) {
    return Files.isDirectory(home(dataDir));
  }

  private static Path home(Path dataDir) {
    return dataDir.resolve("broker");
  }

  @Override
  public void run(Invocation invocation) throws InterruptedException {
    invocation.becomeService();
    start(invocation, dataDir, port.number());
    invocation.awaitSignal();
  }
}
