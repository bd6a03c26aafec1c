package io.pivotstream.client;

import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.schemas.OutputFormat;
import io.pivotstream.schemas.Results;
import io.pivotstream.schemas.Topics;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads the labels topic into a table, whatever its {@link OutputFormat}. */
public final class LabelReader {
  private LabelReader() {}

  /** Each vertex's cluster as of one run, never part of a run, in the order of the vertex ids. */
  public static SortedMap<String, String> read(KafkaSettings kafka, Topics topics) {
    SortedMap<String, String> labels = new TreeMap<>();
    Map<String, String> clusterIds = new HashMap<>();
    TopicReader.readUntilAtRest(
        kafka,
        topics.labels(),
        record -> {
          String vertex = new String(record.key(), StandardCharsets.UTF_8);
          if (record.value() == null) {
            labels.remove(vertex);
          } else {
            String cluster = Results.readLabel(record.value()).cluster();
            labels.put(vertex, clusterIds.computeIfAbsent(cluster, shared -> shared));
          }
        });
    return labels;
  }
}
