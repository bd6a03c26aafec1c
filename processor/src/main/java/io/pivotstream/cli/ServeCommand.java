package io.pivotstream.cli;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.input.InputFormat;
import io.pivotstream.service.Instance;
import io.pivotstream.service.ServiceConfig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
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
      "  pivotstream serve --bootstrap-servers localhost:9092 --graph places --every 5m",
      "  pivotstream serve --bootstrap-servers localhost:9092 --input debezium \\",
      "      --edges-topic shop.public.matches --columns left_id,right_id"
    })
final class ServeCommand implements Subcommand {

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
  Values.Port brokerPort = new Values.Port(KafkaOptions.DEFAULT_PORT);

  @Option(
      names = "--every",
      paramLabel = "DURATION",
      description = "Run this often without being asked. Default: only when asked.")
  @Nullable Duration every;

  @Option(
      names = "--input",
      paramLabel = "json|debezium",
      completionCandidates = Values.Inputs.class,
      description = "What the edges topic carries. Debezium implies --edges=set. Default: json.")
  InputFormat input = InputFormat.JSON;

  @Option(
      names = "--columns",
      paramLabel = "U,V",
      description = "The fields of a Debezium row that hold the two ids. Default: u,v.")
  @Nullable String columns;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "For a new graph. They bound how far ingest can spread. Default: 4.")
  @Nullable Integer partitions;

  @Option(
      names = "--replication-factor",
      paramLabel = "N",
      description = "For new topics. Default: 3, or the number of brokers if that is less.")
  @Nullable Integer replicationFactor;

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
  Values.@Nullable Size rocksDbMemory;

  @Mixin RunOptions run = new RunOptions();
  @Mixin GraphOptions graph = new GraphOptions();
  @Mixin KafkaOptions kafka = new KafkaOptions();

  @Override
  public void run(Invocation invocation) throws Exception {
    Map<String, String> environment = invocation.environment();
    ServiceConfig checked = config(kafka.settings(brokerPort.number()), environment);
    invocation.becomeService();
    NativeLibrary.loadRocksDb();
    ServiceConfig config = kafka.namesBroker() ? checked : withEmbeddedBroker(invocation);
    Instance instance = invocation.open(() -> Instance.start(config));
    instance.awaitStop();
  }

  ServiceConfig config(KafkaSettings settings, Map<String, String> environment) {
    ServiceConfig.Builder config =
        ServiceConfig.builder(settings, kafka.graph, dataDir)
            .topics(kafka.topics())
            .partitions(partitions)
            .seed(graph.seed)
            .budget(graph.chosenBudget())
            .trials(graph.trials)
            .edges(graph.edges)
            .input(input)
            .method(run.methodOrDefault())
            .effort(run.effortOrDefault())
            .every(every)
            .replicationFactor(replicationFactor)
            .advertise(advertise)
            .token(Settings.token(environment));
    if (columns != null && input == InputFormat.DEBEZIUM) {
      config.columns(Stream.of(columns.split(",", -1)).map(String::strip).toList());
    } else if (columns != null) {
      throw new RefusedException("--columns names a Debezium row's fields. Add --input debezium.");
    }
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
