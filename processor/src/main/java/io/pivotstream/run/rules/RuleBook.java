package io.pivotstream.run.rules;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.schemas.Rule;
import io.pivotstream.schemas.Summary;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;

/**
 * The graph's rules, on any instance that is asked for them. It reads the topic whole whenever that
 * has grown. Reading on from an old offset would miss a withdrawal that compaction has dropped.
 */
public final class RuleBook {
  private final GraphAdmin graphAdmin;
  private volatile Version latest = Version.NONE;

  public RuleBook(GraphAdmin graphAdmin) {
    this.graphAdmin = graphAdmin;
  }

  /** The rules at one offset of their topic. */
  public static final class Version {
    public static final Version NONE = new Version(null, new RuleTable(0));

    private final @Nullable LogEnd end;
    private final RuleTable table;
    private final RuleSet ruleSet;
    private final Summary.@Nullable Rules counts;

    private Version(@Nullable LogEnd end, RuleTable table) {
      this.end = end;
      this.table = table;
      this.ruleSet = table.rules().isEmpty() ? RuleSet.NONE : RuleSet.of(table.rules());
      this.counts = ruleSet.summary();
    }

    /** The first offset of the topic that it does not cover. */
    public long offset() {
      return end == null ? 0 : end.offset();
    }

    /** Null if there is no topic. */
    public @Nullable String topicId() {
      return end == null ? null : end.topicId();
    }

    /** By id, oldest first. */
    public Map<String, Rule> rules() {
      return table.rules();
    }

    /** An estimate of the heap that it takes. */
    public long heapBytes() {
      return table.heapBytes();
    }

    public RuleSet ruleSet() {
      return ruleSet;
    }

    /** Null if there are no rules. */
    public Summary.@Nullable Rules summary() {
      return counts == null || end == null
          ? null
          : new Summary.Rules(counts.applied(), counts.setAside(), counts.examples(), end.offset());
    }

    boolean exceedsLimit() {
      return table.exceedsLimit();
    }

    /** Whether this version has the very record that a later one has under an id. */
    public boolean covers(Version later, String id) {
      return rules().containsKey(id)
          && Objects.equals(rules().get(id), later.rules().get(id))
          && table.offsetOf(id) == later.table.offsetOf(id);
    }
  }

  /** Why no rule can be made, or nothing if one can. */
  public Optional<String> whyUnavailable() {
    return LogEnd.of(graphAdmin).isPresent() ? Optional.empty() : Optional.of(noTopic());
  }

  /** Every rule that was committed before the call. A graph with no rules topic has none. */
  public synchronized Version current() {
    LogEnd end = LogEnd.of(graphAdmin).orElse(null);
    Version known = latest;
    if (end != null && end.equals(known.end)) {
      return known;
    }
    known = Version.NONE;
    latest = known; // Frees the heap for its successor.
    known = end == null ? known : read(end);
    latest = known;
    return known;
  }

  /**
   * The rules that a run is to obey.
   *
   * @param hadRules whether the last run that succeeded had any
   * @throws RefusedException if there are too many, or if they have gone out of reach
   */
  public Version forRun(boolean hadRules) {
    Version version = current();
    if (version.end == null && hadRules) {
      throw new RefusedException(
          "The last run obeyed rules, and this one cannot read them. " + noTopic());
    }
    version.table.checkLimit(graphAdmin.rulesTopic());
    return version;
  }

  /** The rules that an earlier run obeyed, as far as compaction has left them. */
  public Version obeyedBy(Summary run) {
    Long offset = run.rules() == null ? null : run.rules().offset();
    LogEnd end = LogEnd.of(graphAdmin).orElse(null);
    if (offset == null || end == null) {
      return Version.NONE;
    }
    return offset == end.offset() ? current() : read(new LogEnd(end.topicId(), offset));
  }

  private Version read(LogEnd end) {
    RuleTable table = new RuleTable(Runtime.getRuntime().maxMemory());
    if (end.offset() > 0) {
      TopicReader.readToEnd(
          graphAdmin.kafka(),
          graphAdmin.rulesTopic(),
          record -> {
            if (record.offset() < end.offset()) {
              table.apply(record);
            }
          });
    }
    return new Version(end, table);
  }

  /** The version at a later offset, given every record between. It saves the next whole read. */
  Version extend(Version earlier, ConsumerRecords<byte[], byte[]> records, long offset) {
    RuleTable table = new RuleTable(earlier.table);
    records.forEach(table::apply);
    Version later = new Version(new LogEnd(String.valueOf(earlier.topicId()), offset), table);
    latest = later;
    return later;
  }

  private String noTopic() {
    return ("Topic \"%s\" does not exist, or this Kafka user may not read it. Create it with one"
            + " partition and cleanup.policy=compact, or grant Read and Write on it.")
        .formatted(graphAdmin.rulesTopic());
  }
}
