package io.pivotstream.cli.files;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.broker.EmbeddedBroker;
import io.pivotstream.cli.console.Progress;
import io.pivotstream.cli.console.RunReport;
import io.pivotstream.cli.service.RocksDbLibrary;
import io.pivotstream.client.EdgeSender;
import io.pivotstream.client.RunRequester;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.run.Phase;
import io.pivotstream.run.Snapshot;
import io.pivotstream.run.Threads;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Summary;
import io.pivotstream.schemas.Topics;
import io.pivotstream.service.Instance;
import io.pivotstream.service.ServiceConfig;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.state.HostInfo;

/** An embedded broker and one instance that last as long as the command, in its scratch space. */
public final class TemporaryService {
  private static final Duration NO_TIMEOUT = Duration.ofDays(365);
  private static final int REDRAW_MILLIS = 20;

  private final ServiceConfig config;
  private final Instance instance;
  private final EdgeSender sender;
  private final Progress progress;
  private final CompletableFuture<Object> stopped;

  public TemporaryService(Invocation invocation, UnaryOperator<ServiceConfig.Builder> settings)
      throws IOException {
    this(invocation, settings, List.of());
  }

  /** The edges topic holds {@code first} before the instance starts. */
  public TemporaryService(
      Invocation invocation, UnaryOperator<ServiceConfig.Builder> settings, List<EdgeChange> first)
      throws IOException {
    progress = invocation.progress();
    Path directory = invocation.scratch();
    progress.begin("Starting Kafka");
    RocksDbLibrary.loadRocksDb();
    EmbeddedBroker broker =
        invocation.open(() -> EmbeddedBroker.start(directory.resolve("broker"), 0));
    progress.begin("Starting the topology");
    ServiceConfig.Builder builder =
        ServiceConfig.builder(broker.kafka(), Topics.DEFAULT_GRAPH, directory)
            .http(new HostInfo("127.0.0.1", 0));
    ServiceConfig built = settings.apply(builder).build();
    EdgeSender opened = invocation.open(() -> new EdgeSender(built.kafka(), built.topics()));
    if (!first.isEmpty()) {
      try (Admin admin = built.kafka().connect()) {
        new TopicCreator(admin, null).ensurePublic(built.topics(), TopicCreator.DEFAULT_PARTITIONS);
      }
      first.forEach(opened::send);
      opened.flush();
    }
    Instance started = invocation.open(() -> Instance.start(built));
    config = built;
    instance = started;
    sender = opened;
    stopped =
        inBackground(
            () -> {
              started.awaitStop();
              throw new UnavailableException("The instance stopped before the run was done.");
            });
  }

  public ServiceConfig config() {
    return config;
  }

  public Instance instance() {
    return instance;
  }

  public EdgeSender sender() {
    return sender;
  }

  /** Asks for a run on all that was sent, as any client would, and shows how far it has got. */
  public Summary run(String id) throws InterruptedException, ExecutionException {
    sender.flush();
    RunRequester requester = new RunRequester(config.kafka(), config.topics());
    var answer = inBackground(() -> requester.request(Command.cluster(id), NO_TIMEOUT));
    var outcome = CompletableFuture.anyOf(answer, stopped);

    progress.begin("Sketching", sender.acknowledged());
    Phase shown = Phase.WAIT;
    while (!isDoneSoon(outcome)) {
      Phase phase = instance.phase();
      progress.advanceTo(instance.changesRead());
      if (phase.compareTo(shown) > 0) {
        shown = phase;
        progress.begin(name(phase));
      }
    }
    Summary summary = answer.get();
    RunReport.requireSuccess(summary);
    progress.end();
    return summary;
  }

  /** The graph and labels of the run, which the instance puts up just after its summary. */
  Snapshot snapshot() throws InterruptedException, ExecutionException {
    Optional<Snapshot> snapshot = instance.snapshot();
    while (snapshot.isEmpty() && !isDoneSoon(stopped)) {
      snapshot = instance.snapshot();
    }
    return snapshot.orElseThrow();
  }

  private static String name(Phase phase) {
    return switch (phase) {
      case IDLE, WAIT -> "Waiting";
      case GATHER -> "Gathering";
      case SOLVE -> "Solving";
      case PUBLISH -> "Publishing";
    };
  }

  private static boolean isDoneSoon(Future<?> future)
      throws InterruptedException, ExecutionException {
    try {
      future.get(REDRAW_MILLIS, TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException notYet) {
      return false;
    }
  }

  private static <T> CompletableFuture<T> inBackground(Callable<T> task) {
    CompletableFuture<T> future = new CompletableFuture<>();
    Runnable completing =
        () -> {
          try {
            future.complete(task.call());
          } catch (Exception e) {
            future.completeExceptionally(e);
          }
        };
    Threads.named("waiter").newThread(completing).start();
    return future;
  }
}
