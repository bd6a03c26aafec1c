package io.pivotstream.cli.service;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.Subcommand;
import io.pivotstream.cli.options.FallbackSettings;
import io.pivotstream.cli.options.GraphOptions;
import io.pivotstream.cli.options.KafkaOptions;
import io.pivotstream.cli.options.OptionValues;
import io.pivotstream.cli.options.RunOptions;
import io.pivotstream.cli.options.ScoreOptions;
import io.pivotstream.cli.options.TopicOptions;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.service.Instance;
import io.pivotstream.service.ServiceConfig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description = {
      "Run an instance of the service, until it is stopped.",
      "Instances with the same brokers and --graph share the work."
    },
    footer = {
      "  pivotstream serve",
      "  pivotstream serve --bootstrap-servers localhost:9092 --graph places --continuous",
      "  pivotstream serve --bootstrap-servers localhost:9092 --input debezium \\",
      "      --edges-topic shop.public.matches --columns left_id,right_id"
    })
public final class ServeCommand implements Subcommand {

  @Option(
      names = "--http",
      paramLabel = "HOST:PORT",
      description =
          "Where to serve the API and the page. Beyond loopback it needs PIVOTSTREAM_TOKEN."
              + " Default: 127.0.0.1:8080.")
  @Nullable HostInfo http;

  @Option(
      names = "--advertise",
      paramLabel = "HOST:PORT",
      description =
          "Where other instances reach this one. Default: as --http, with this machine's address for 0.0.0.0.")
  @Nullable HostInfo advertise;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "For this instance's state, and the embedded broker's topics. Default: ${DEFAULT-VALUE}.")
  Path dataDir = Path.of(BrokerCommand.DEFAULT_DATA_DIR);

  @Option(
      names = "--broker-port",
      paramLabel = "N",
      description = "The embedded broker's port; 0 takes a free one. Default: 9092.")
  OptionValues.Port brokerPort = new OptionValues.Port(KafkaOptions.DEFAULT_PORT);

  @Option(
      names = "--every",
      paramLabel = "DURATION",
      description = "Run this often without being asked. Default: only when asked.")
  @Nullable Duration every;

  @Option(
      names = "--continuous",
      description =
          "Publish labels as changes and rules come, without being asked. Give it to every instance.")
  boolean continuous;

  @Option(
      names = "--change-settings",
      description =
          "Store an --input, --columns, --schema-registry, --output or topic name that differs from the graph's.")
  boolean changeSettings;

  @Option(
      names = "--standby-replicas",
      paramLabel = "N",
      description = "Copies of each partition's state that other instances keep warm. Default: 0.")
  @Nullable Integer standbyReplicas;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Stream threads. Default: one for each core, up to 4.")
  @Nullable Integer threads;

  @Option(
      names = "--rocksdb-memory",
      paramLabel = "SIZE",
      description = "The memory, outside the heap, that all RocksDB stores share. Default: 256m.")
  OptionValues.@Nullable Size rocksDbMemory;

  @Mixin TopicOptions layout = new TopicOptions();
  @Mixin RunOptions run = new RunOptions();
  @Mixin GraphOptions graph = new GraphOptions();
  @Mixin ScoreOptions scores = new ScoreOptions();
  @Mixin KafkaOptions kafka = new KafkaOptions();

  @Override
  public void run(Invocation invocation) throws Exception {
    Map<String, String> environment = invocation.environment();
    ServiceConfig checked = config(kafka.settings(brokerPort.number()), environment);
    invocation.becomeService();
    RocksDbLibrary.loadRocksDb();
    ServiceConfig config = kafka.namesBroker() ? checked : withEmbeddedBroker(invocation);
    Instance instance = invocation.open(() -> Instance.start(config));
    instance.awaitStop();
  }

  ServiceConfig config(KafkaSettings settings, Map<String, String> environment) {
    ServiceConfig.Builder config =
        graph
            .applyTo(scores.applyTo(layout.applyTo(kafka.config(settings, dataDir))))
            .changeSettings(changeSettings)
            .every(every)
            .continuous(continuous)
            .advertise(advertise)
            .token(FallbackSettings.token(environment));
    run.applyTo(config);
    if (http != null) {
      config.http(http);
    }
    if (threads != null) {
      config.threads(threads);
    }
    if (standbyReplicas != null) {
      config.standbyReplicas(standbyReplicas);
    }
    if (rocksDbMemory != null) {
      config.rocksDbMemory(rocksDbMemory.bytes());
    }
    return config.build();
  }

  private ServiceConfig withEmbeddedBroker(Invocation invocation) {
    int port = BrokerCommand.start(invocation, dataDir, brokerPort.number()).port();
    return config(kafka.settings(port), invocation.environment());
  }
}
