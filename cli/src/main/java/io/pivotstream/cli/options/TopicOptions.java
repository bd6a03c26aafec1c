package io.pivotstream.cli.options;

import io.pivotstream.client.RefusedException;
import io.pivotstream.input.InputFormat;
import io.pivotstream.service.ServiceConfig;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a graph's edges topic carries, and how its topics are laid out. */
public final class TopicOptions {
  @Option(
      names = "--input",
      paramLabel = "json|debezium",
      completionCandidates = OptionValues.Inputs.class,
      description =
          "What the edges topic carries. Debezium implies --edges=set. Default: the graph's, or json.")
  @Nullable InputFormat input;

  @Option(
      names = "--columns",
      paramLabel = "U,V",
      description =
          "The fields of a Debezium row that hold the two ids. Default: the graph's, or u,v.")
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
  public @Nullable Integer replicationFactor;

  public ServiceConfig.Builder applyTo(ServiceConfig.Builder config) {
    if (input != null) {
      config.input(input);
    }
    if (columns != null && input == InputFormat.DEBEZIUM) {
      config.columns(Stream.of(columns.split(",", -1)).map(String::strip).toList());
    } else if (columns != null) {
      throw new RefusedException("--columns names a Debezium row's fields. Add --input debezium.");
    }
    return config.partitions(partitions).replicationFactor(replicationFactor);
  }
}
