package io.pivotstream.run.rules;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.RuleRecords;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Rule;
import io.pivotstream.schemas.Summary;
import it.unimi.dsi.fastutil.objects.Object2LongMap;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;

/**
 * The graph's rules, on any instance that is asked for them. It reads the topic whole whenever that
 * has grown. Reading on from an old offset would miss a withdrawal that compaction has dropped.
 */
public final class RuleBook {
  /** Past this many it stops reading. Up to here, rules can still be listed and withdrawn. */
  private static final int MOST_HELD = 2 * Limits.RULES;

  private final GraphAdmin graphAdmin;
  private volatile Version latest = Version.NONE;

  public RuleBook(GraphAdmin graphAdmin) {
    this.graphAdmin = graphAdmin;
  }

  /** The rules at one offset of their topic. */
  public static final class Version {
    public static final Version NONE = new Version(null, Map.of(), new Object2LongOpenHashMap<>());

    private final @Nullable LogEnd end;
    private final Map<String, Rule> rules;
    private final Object2LongMap<String> offsets;
    private final RuleSet ruleSet;
    private final Summary.@Nullable Rules counts;

    private Version(@Nullable LogEnd end, Map<String, Rule> rules, Object2LongMap<String> offsets) {
      this.end = end;
      this.rules = Collections.unmodifiableMap(rules);
      this.offsets = offsets;
      this.ruleSet = rules.isEmpty() ? RuleSet.NONE : RuleSet.of(rules);
      this.counts = ruleSet.summary();
    }

    /** The first offset of the topic that it does not cover. */
    public long offset() {
      return end == null ? 0 : end.offset();
    }

    /** Null if there is no topic. */
    @Nullable String topicId() {
      return end == null ? null : end.topicId();
    }

    /** By id, oldest first. */
    public Map<String, Rule> rules() {
      return rules;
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

    /** Whether this version has the very record that a later one has under an id. */
    public boolean covers(Version later, String id) {
      return rules.containsKey(id)
          && Objects.equals(rules.get(id), later.rules.get(id))
          && offsets.getLong(id) == later.offsets.getLong(id);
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
    if (version.rules.size() > Limits.RULES) {
      throw tooMany(String.format(Locale.ROOT, "%,d", version.rules.size()));
    }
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
    LinkedHashMap<String, Rule> rules = new LinkedHashMap<>();
    Object2LongMap<String> offsets = new Object2LongOpenHashMap<>();
    if (end.offset() > 0) {
      TopicReader.readToEnd(
          graphAdmin.kafka(),
          graphAdmin.rulesTopic(),
          record -> {
            if (record.offset() < end.offset()) {
              apply(record, rules, offsets);
            }
          });
    }
    return new Version(end, rules, offsets);
  }

  /** The version at a later offset, given every record between. It saves the next whole read. */
  Version extend(Version earlier, ConsumerRecords<byte[], byte[]> records, long offset) {
    LinkedHashMap<String, Rule> rules = new LinkedHashMap<>(earlier.rules);
    Object2LongMap<String> offsets = new Object2LongOpenHashMap<>(earlier.offsets);
    records.forEach(record -> apply(record, rules, offsets));
    Version later =
        new Version(new LogEnd(String.valueOf(earlier.topicId()), offset), rules, offsets);
    latest = later;
    return later;
  }

  @SuppressWarnings("NonApiType") // The order is the point.
  private void apply(
      ConsumerRecord<byte[], byte[]> record,
      LinkedHashMap<String, Rule> rules,
      Object2LongMap<String> offsets) {
    RuleRecords.Parsed parsed = RuleRecords.parse(record);
    parsed.applyTo(rules);
    if (parsed.rule() != null) {
      offsets.put(parsed.id(), record.offset());
    } else {
      offsets.removeLong(parsed.id());
    }
    if (rules.size() > MOST_HELD) {
      throw tooMany(String.format(Locale.ROOT, "over %,d", MOST_HELD));
    }
  }

  private String noTopic() {
    return ("Topic \"%s\" does not exist, or this Kafka user may not read it. Create it with one"
            + " partition and cleanup.policy=compact, or grant Read and Write on it.")
        .formatted(graphAdmin.rulesTopic());
  }

  private RefusedException tooMany(String count) {
    return new RefusedException(
        String.format(
            Locale.ROOT,
            "Topic \"%s\" holds %s rules, and the limit is %,d. Withdraw some, and ask again.",
            graphAdmin.rulesTopic(),
            count,
            Limits.RULES));
  }
}
