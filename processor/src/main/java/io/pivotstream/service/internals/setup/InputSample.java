package io.pivotstream.service.internals.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.input.EdgeParser;
import io.pivotstream.input.InputFormat;
import io.pivotstream.input.InputSettings;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.input.records.SchemaSource;
import io.pivotstream.schemas.Json;
import io.pivotstream.service.ServiceConfig;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.errors.SerializationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Judges by the newest records of the edges topic whether an input and columns that the graph has
 * not stored are the right ones, or the defaults of a forgotten option.
 */
final class InputSample {
  private static final Logger LOG = LoggerFactory.getLogger(InputSample.class);
  private static final int OFFSETS_PER_PARTITION = 200;
  private static final int MOST_SHOWN = 400;

  private final ServiceConfig config;
  private final EdgeParser parser;
  private int fitting;

  /** How many records call for each remedy. */
  private final Map<String, Integer> contrary = new TreeMap<>();

  private InputSample(ServiceConfig config) {
    this.config = config;
    this.parser =
        EdgeParser.of(
            new InputSettings(config.input(), config.columns()),
            ScorePolicy.IGNORE,
            SchemaSource.NONE);
  }

  /**
   * The config, with its input and columns as if given where the records bear them out.
   *
   * @throws RefusedException if most records say otherwise, unless the input is said to be meant
   */
  static ServiceConfig confirm(ServiceConfig config) {
    String topic = config.topics().edges();
    InputSample sample = new InputSample(config);
    TopicReader.readLast(
        config.kafka(),
        topic,
        OFFSETS_PER_PARTITION,
        record -> {
          if (record.value() != null) {
            sample.classify(record.value());
          }
        });
    if (sample.contrary.values().stream().mapToInt(Integer::intValue).sum() > sample.fitting) {
      if (config.changeSettings() && config.givenInput() != null) {
        return config;
      }
      String remedy =
          Collections.max(sample.contrary.entrySet(), Map.Entry.comparingByValue()).getKey();
      throw new RefusedException(
          ("Graph \"%s\" has no input settings stored, and these would reject the newest records of"
                  + " \"%s\". %s If rejecting them is meant, give --input and --change-settings.")
              .formatted(config.graph(), topic, remedy));
    }
    if (sample.fitting > 0) {
      return config.toBuilder().input(config.input()).columns(config.columns()).build();
    }
    if (config.givenInput() == null) {
      LOG.warn(
          "Graph \"{}\" has no --input stored, and \"{}\" has no record to tell it by. Taking json"
              + " for now; give --input once to store it.",
          config.graph(),
          topic);
    }
    return config;
  }

  /** A record that no settings could read says nothing. */
  private void classify(byte[] value) {
    List<String> fields = debeziumRow(value);
    boolean debezium = config.input() == InputFormat.DEBEZIUM;
    // A graph that lacks these settings is too old for flattened rows, which look like messages.
    if (debezium && fields.isEmpty() && parses(EdgeParser.json(), value)) {
      contradict("They are edge messages: give --input json.");
    } else if (parses(parser, value)) {
      // Debezium's parser also passes events that have no row, whatever the columns.
      fitting += debezium && fields.isEmpty() ? 0 : 1;
    } else if (!fields.isEmpty() && !(debezium && fields.containsAll(config.columns()))) {
      String named = new String(Json.write(fields), UTF_8);
      contradict(
          "They are Debezium events: give --input debezium, and --columns with two of %s."
              .formatted(named.length() > MOST_SHOWN ? "their fields" : named));
    }
  }

  private void contradict(String remedy) {
    contrary.merge(remedy, 1, Integer::sum);
  }

  private static boolean parses(EdgeParser parser, byte[] value) {
    try {
      parser.parse(value, (remove, u, uOffset, uLength, v, vOffset, vLength, score) -> {});
      return true;
    } catch (MalformedException e) {
      return false;
    }
  }

  /** The fields of the row in a Debezium event, or none if the record is no such event. */
  private static List<String> debeziumRow(byte[] value) {
    JsonNode root;
    try {
      root = Json.read(value, JsonNode.class);
    } catch (SerializationException e) {
      return List.of();
    }
    JsonNode event = root.has("payload") ? root.path("payload") : root;
    JsonNode row = event.path(event.path("after").isObject() ? "after" : "before");
    return event.has("op") ? row.propertyStream().map(Map.Entry::getKey).toList() : List.of();
  }
}
