package io.pivotstream.cli.options;

import io.pivotstream.input.InputFormat;
import io.pivotstream.schemas.OutputFormat;
import io.pivotstream.service.ServiceConfig;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a graph's topics carry, and how they are laid out. */
public final class TopicOptions {
  @Option(
      names = "--input",
      paramLabel = "json|debezium",
      completionCandidates = OptionValues.Inputs.class,
      description =
          "What the edges topic carries. Debezium's events may be flattened. Default: the graph's, or json.")
  @Nullable InputFormat input;

  @Option(
      names = "--columns",
      paramLabel = "U,V[,SCORE]",
      description =
          "The fields that hold the two ids and the score; a nested one by its path, as data.left."
              + " Default: the graph's, or u,v,score.")
  @Nullable String columns;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description =
          "For Avro and Protobuf. Its credentials and TLS go in --kafka-config."
              + " Default: the graph's, or none.")
  @Nullable String schemaRegistry;

  @Option(
      names = "--output",
      paramLabel = "json|connect|avro",
      completionCandidates = OptionValues.Outputs.class,
      description =
          "Labels and events as plain JSON, with a Connect schema, or as Avro."
              + " Default: the graph's, or json.")
  @Nullable OutputFormat output;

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
    if (columns != null) {
      config.columns(Stream.of(columns.split(",", -1)).map(String::strip).toList());
    }
    if (output != null) {
      config.output(output);
    }
    return config
        .schemaRegistry(schemaRegistry)
        .partitions(partitions)
        .replicationFactor(replicationFactor);
  }
}
