package io.pivotstream.http.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.pivotstream.http.InstanceParts;
import io.pivotstream.http.requests.Replies;
import io.pivotstream.run.Coordinator;
import io.pivotstream.run.Phase;
import io.pivotstream.run.UpdateMetrics;
import io.pivotstream.schemas.Summary;
import io.pivotstream.topology.TaskMetrics;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The Prometheus metrics. They are set up at the first scrape, which most JVMs never get. */
public final class Metrics implements AutoCloseable {
  private static final Duration[] DELAY_BUCKETS =
      LongStream.of(10, 25, 50, 100, 250, 500, 1_000, 2_000, 5_000, 15_000, 60_000, 300_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final InstanceParts parts;
  private final IngestMeter ingest;
  private @Nullable PrometheusMeterRegistry registry;
  private @Nullable JvmGcMetrics collections;
  private double lag = Double.NaN;

  public Metrics(InstanceParts parts, IngestMeter ingest) {
    this.parts = parts;
    this.ingest = ingest;
    if (parts.isContinuous()) {
      registry(); // The histogram must see every delay.
    }
  }

  public void scrape(Context context) throws InterruptedException {
    double lagNow = ingest.read().map(reading -> (double) reading.lag()).orElse(Double.NaN);
    Replies.bytes(
        context, 200, "text/plain; version=0.0.4; charset=utf-8", text(lagNow).getBytes(UTF_8));
  }

  @Override
  public synchronized void close() {
    if (collections != null) {
      collections.close();
    }
    if (registry != null) {
      registry.close();
    }
  }

  private synchronized String text(double lagNow) {
    lag = lagNow;
    return registry().scrape();
  }

  private synchronized PrometheusMeterRegistry registry() {
    if (registry == null) {
      registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
      registry.config().commonTags("graph", parts.graphAdmin().names().graph());
      addInstance(registry);
      addRuns(registry);
      addLastSuccess(registry);
      addJvm(registry);
      if (parts.isContinuous()) {
        addUpdates(registry);
      }
    }
    return registry;
  }

  private void addInstance(PrometheusMeterRegistry meters) {
    TaskMetrics taskMetrics = parts.taskMetrics();
    FunctionCounter.builder("pivotstream.changes", taskMetrics, TaskMetrics::recordsRead)
        .description("Records of the edges topic that this instance has read")
        .register(meters);
    FunctionCounter.builder("pivotstream.rejects", taskMetrics, TaskMetrics::recordsRejected)
        .description("Records that this instance has sent to the rejects topic")
        .register(meters);
    FunctionCounter.builder(
            "pivotstream.unmatched.removals", taskMetrics, TaskMetrics::unmatchedRemovals)
        .description("Removals that this instance has read that found no edge in the set")
        .register(meters);
    FunctionCounter.builder("pivotstream.unkeyed.records", taskMetrics, TaskMetrics::unkeyedRecords)
        .description("Records that this instance has read whose order needs a key that they lack")
        .register(meters);
    gauge(
            "state.bytes",
            "Bytes of this instance's pages and unfolded batches",
            taskMetrics::stateBytes)
        .register(meters);
    gauge("lag.records", "Offsets of the edges topic that no instance has committed", () -> lag)
        .register(meters);
    gauge(
            "ingest.paused",
            "1 while records wait for a schema registry that fails",
            is(() -> taskMetrics.whyPaused().isPresent()))
        .register(meters);
    gauge("ready", "1 if this instance can do its job", is(parts::isReady)).register(meters);
  }

  private void addRuns(PrometheusMeterRegistry meters) {
    Coordinator coordinator = parts.coordinator();
    gauge("coordinator", "1 if this instance coordinates", is(coordinator::isCoordinating))
        .register(meters);
    gauge("waiting.commands", "Commands behind the current run", coordinator::waitingCommands)
        .register(meters);
    gauge(
            "graph.file.bytes",
            "Bytes of the coordinator's files for the graph",
            coordinator::fileBytes)
        .register(meters);
    for (Phase phase : Phase.values()) {
      gauge(
              "run.phase",
              "1 for what this instance is doing",
              is(() -> coordinator.phase() == phase))
          .tag("phase", tag(phase))
          .register(meters);
    }
    for (Summary.Status status : Summary.Status.values()) {
      FunctionCounter.builder("pivotstream.runs", parts.history(), runs -> runs.count(status))
          .description("The graph's runs since this instance started")
          .tag("status", tag(status))
          .register(meters);
    }
  }

  private void addUpdates(PrometheusMeterRegistry meters) {
    UpdateMetrics updates = parts.coordinator().updates();
    Timer delays =
        Timer.builder("pivotstream.label.delay")
            .description("Time from a router's reading a change to the update that covers it")
            .serviceLevelObjectives(DELAY_BUCKETS)
            .register(meters);
    updates.onDelay(delays::record);
    Map.<String, ToDoubleFunction<UpdateMetrics>>of(
            "local", UpdateMetrics::localUpdates, "full", UpdateMetrics::fullUpdates)
        .forEach(
            (kind, count) ->
                FunctionCounter.builder("pivotstream.updates", updates, count)
                    .description("Updates that this instance has made, in place or as full runs")
                    .tag("kind", kind)
                    .register(meters));
    FunctionCounter.builder("pivotstream.copy.checks", updates, UpdateMetrics::checks)
        .description(
            "Full runs that checked the coordinator's copy of the graph against the stores")
        .register(meters);
    FunctionCounter.builder("pivotstream.copy.drifts", updates, UpdateMetrics::drifts)
        .description("Times that this instance's copy of the graph differed from the stores")
        .register(meters);
  }

  private void addLastSuccess(PrometheusMeterRegistry meters) {
    gauge("last.success.age.seconds", "Time since the last run that succeeded", this::age)
        .register(meters);
    ofLast("vertices", "Vertices in", Summary::vertices).register(meters);
    ofLast("edges", "Edges in", Summary::edges).register(meters);
    ofLast("clusters", "Clusters of", Summary::clusters).register(meters);
    ofLast("labels.changed", "Labels changed by", Summary::labelsChanged).register(meters);
    ofLast("cost", "Cost of", cost(Summary.Cost::value)).register(meters);
    ofLast("pivot.cost", "Pivot cost of", cost(Summary.Cost::pivot)).register(meters);
    ofLast("lower.bound", "Lower bound of", cost(Summary.Cost::lowerBound)).register(meters);
    Map<Phase, ToDoubleFunction<Summary.Millis>> phases =
        Map.of(
            Phase.WAIT, Summary.Millis::waiting,
            Phase.GATHER, Summary.Millis::gather,
            Phase.SOLVE, Summary.Millis::solve,
            Phase.PUBLISH, Summary.Millis::publish);
    phases.forEach(
        (phase, millis) ->
            ofLast("phase.seconds", "Phases of", run -> millis.applyAsDouble(run.millis()) / 1e3)
                .tag("phase", tag(phase))
                .register(meters));
  }

  private void addJvm(PrometheusMeterRegistry meters) {
    collections = new JvmGcMetrics();
    collections.bindTo(meters);
    new JvmMemoryMetrics().bindTo(meters);
    new JvmThreadMetrics().bindTo(meters);
    new ProcessorMetrics().bindTo(meters);
    new FileDescriptorMetrics().bindTo(meters);
    new UptimeMetrics().bindTo(meters);
  }

  private Gauge.Builder<?> ofLast(String name, String what, ToDoubleFunction<Summary> figure) {
    return gauge(
        "last.success." + name,
        what + " the last run that succeeded",
        () -> parts.history().lastSuccess().map(figure::applyAsDouble).orElse(Double.NaN));
  }

  private static Gauge.Builder<?> gauge(String name, String description, Supplier<Number> value) {
    return Gauge.builder("pivotstream." + name, value).description(description);
  }

  private static Supplier<Number> is(BooleanSupplier condition) {
    return () -> condition.getAsBoolean() ? 1 : 0;
  }

  private static ToDoubleFunction<Summary> cost(ToDoubleFunction<Summary.Cost> part) {
    return run -> run.cost() == null ? Double.NaN : part.applyAsDouble(run.cost());
  }

  private double age() {
    return parts
        .history()
        .sinceLastSuccess()
        .map(age -> age.toSeconds() + age.toMillisPart() / 1e3)
        .orElse(Double.NaN);
  }

  private static String tag(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
