package io.pivotstream.client.internals.registry;

import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.registry.RegistryClient.Reference;
import io.pivotstream.client.internals.registry.RegistryClient.Registered;
import io.pivotstream.client.internals.registry.SchemaLoader.Loaded;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.records.RecordDecoder;
import io.pivotstream.input.records.SchemaSource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An instance's decoders by schema id, and the look-ups that fetch them. A look-up works on threads
 * of its own, and tries again until the registry has answered for each of its ids.
 *
 * <p>Only the registry's word makes an id unknown, and only for records that were there before it
 * was asked: the id may be given out at any time. Where many ids are new at once, as under a flood
 * of bad records, one listing of the registry takes the place of a request for each.
 */
public final class SchemaCache implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SchemaCache.class);
  private static final int REQUESTS_AT_ONCE = 4;
  private static final int FLOOD = 32;
  private static final int UNKNOWN_IDS_KEPT = 100_000;
  private static final int ENTRY_WEIGHT = 1_000;
  private static final Duration FIRST_RETRY = Duration.ofMillis(100);
  private static final Duration LONGEST_RETRY = Duration.ofSeconds(3);
  private static final Duration REMINDER = Duration.ofSeconds(30);

  private static final ThreadFactory THREADS =
      task -> {
        Thread thread = new Thread(task, "pivotstream-schema-registry");
        thread.setDaemon(true);
        return thread;
      };

  private final RegistryClient client;
  private final SchemaLoader loader;
  private final BoundedCache<Integer, Loaded> known =
      new BoundedCache<>(Math.max(2 << 20, Runtime.getRuntime().maxMemory() / 128));
  private final BoundedCache<Integer, Boolean> unknown = new BoundedCache<>(UNKNOWN_IDS_KEPT);

  /** One look-up at a time, so that no two fetch the same schema. */
  private final ScheduledExecutorService lookUps =
      Executors.newSingleThreadScheduledExecutor(THREADS);

  private final ExecutorService requests = Executors.newFixedThreadPool(REQUESTS_AT_ONCE, THREADS);

  /** The look-ups that are open, each with why it last failed, or "". */
  private final Map<LookUp, String> open = new ConcurrentHashMap<>();

  private long warnedAt;
  private boolean warned;

  /**
   * The end of a look-up.
   *
   * @param unknown those of its ids that the registry does not have
   * @param all every id that the registry had, if it was listed
   */
  public record Answer(Set<Integer> unknown, @Nullable Set<Integer> all) {
    /** Whether the registry was without this id when it was asked. */
    public boolean rulesOut(int id) {
      return unknown.contains(id) || (all != null && !all.contains(id));
    }
  }

  public SchemaCache(RegistryClient client) {
    this.client = client;
    this.loader = new SchemaLoader(client);
  }

  /** Whether a record with this id can be read or rejected without asking. */
  public boolean has(int id) {
    return id < 0 || known.get(id) != null;
  }

  /** Has the routers reject records with this id, until it is found. */
  public void noteUnknown(int id) {
    unknown.put(id, true, 1);
  }

  /**
   * Asks for the ids. Cancel the result to give up.
   *
   * @param expected about how many such ids the records that are already waiting have
   */
  @SuppressWarnings("FutureReturnValueIgnored") // That stage only tidies up.
  public CompletableFuture<Answer> lookUp(Set<Integer> ids, long expected) {
    LookUp lookUp = new LookUp(ids, expected);
    open.put(lookUp, "");
    lookUp.done.whenComplete((answer, failure) -> open.remove(lookUp));
    lookUp.schedule(Duration.ZERO);
    return lookUp.done;
  }

  /** Why records wait for the registry, if any do because of a failure. */
  public Optional<String> whyPaused() {
    return open.values().stream().filter(reason -> !reason.isEmpty()).findAny();
  }

  /** For one router. It waits for a schema that was not looked up beforehand. */
  public SchemaSource source() {
    return new SchemaSource() {
      private int lastId;
      private @Nullable Loaded last;

      @Override
      public @Nullable RecordDecoder decoder(int id) throws MalformedException {
        Loaded loaded = last != null && id == lastId ? last : find(id);
        last = loaded;
        lastId = id;
        if (loaded.fault() != null) {
          throw new MalformedException(loaded.fault());
        }
        return loaded.decoder();
      }
    };
  }

  @Override
  public void close() {
    lookUps.shutdownNow();
    requests.shutdownNow();
    List.copyOf(open.keySet()).forEach(one -> one.done.completeExceptionally(closed()));
  }

  private Loaded find(int id) throws MalformedException {
    for (Loaded loaded = known.get(id); ; loaded = known.get(id)) {
      if (loaded != null) {
        return loaded;
      }
      if (id < 0
          || unknown.get(id) != null
          || await(lookUp(Set.of(id), 1)).unknown().contains(id)) {
        throw new MalformedException(
            ("the registry has no schema %d. Check that the producer uses the registry that"
                    + " --schema-registry names.")
                .formatted(id));
      }
    }
  }

  private static Answer await(CompletableFuture<Answer> lookUp) {
    try {
      return lookUp.get();
    } catch (InterruptedException e) {
      lookUp.cancel(false);
      Thread.currentThread().interrupt();
      throw closed();
    } catch (ExecutionException e) {
      throw closed();
    }
  }

  private static UnavailableException closed() {
    return new UnavailableException("The instance was closed while it waited for the registry.");
  }

  /** Every id in the registry, or null if that would take more requests than {@code most}. */
  private @Nullable Set<Integer> list(long most) throws InterruptedException {
    try {
      List<String> subjects = client.subjects();
      if (2L * subjects.size() > most) {
        return null;
      }
      List<Reference> versions = new ArrayList<>();
      for (List<Reference> some :
          inParallel(
              subjects,
              subject ->
                  client.versions(subject).stream()
                      .map(one -> new Reference(subject, one))
                      .toList())) {
        versions.addAll(some);
      }
      if (versions.size() > most) {
        return null;
      }
      return new HashSet<>(inParallel(versions, this::idOf));
    } catch (RegistryException | MalformedException e) {
      LOG.debug("Cannot list the registry, so each id is asked for", e);
      return null;
    }
  }

  private int idOf(Reference version) throws RegistryException, MalformedException {
    Registered found = client.schema(version);
    if (found == null || found.id() == null) {
      throw client.failure("lists a version that it does not give.");
    }
    return found.id();
  }

  @FunctionalInterface
  private interface Request<T, R> {
    R send(T about) throws RegistryException, MalformedException;
  }

  /** After a failure it starts no more, and waits for those that have started. */
  private <T, R> List<R> inParallel(Collection<T> items, Request<T, R> request)
      throws RegistryException, MalformedException, InterruptedException {
    AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    List<Callable<@Nullable R>> calls = new ArrayList<>();
    for (T item : items) {
      calls.add(
          () -> {
            try {
              return failure.get() == null ? request.send(item) : null;
            } catch (RegistryException | MalformedException e) {
              failure.compareAndSet(null, e);
              return null;
            }
          });
    }
    List<R> results = new ArrayList<>();
    for (Future<R> call : requests.invokeAll(calls)) {
      try {
        results.add(call.get());
      } catch (ExecutionException e) {
        LOG.error("A request to the schema registry met an unexpected error", e.getCause());
        throw client.failure("could not be asked: " + e.getCause() + ".");
      }
    }
    if (failure.get() instanceof RegistryException e) {
      throw e;
    }
    if (failure.get() instanceof MalformedException e) {
      throw e;
    }
    return results;
  }

  private final class LookUp implements Runnable {
    private final CompletableFuture<Answer> done = new CompletableFuture<>();
    private final Set<Integer> unanswered = ConcurrentHashMap.newKeySet();
    private final long expected;
    private final Set<Integer> missing = ConcurrentHashMap.newKeySet();
    private @Nullable Set<Integer> all;
    private Duration retry = FIRST_RETRY;

    LookUp(Set<Integer> ids, long expected) {
      this.unanswered.addAll(ids);
      this.expected = expected;
    }

    @Override
    public void run() {
      if (done.isDone()) {
        return;
      }
      try {
        unanswered.removeIf(SchemaCache.this::has);
        if (all == null && unanswered.size() >= FLOOD) {
          all = list(expected);
        }
        inParallel(List.copyOf(unanswered), this::answer);
        done.complete(new Answer(missing, all));
        if (warned && whyPaused().isEmpty()) {
          warned = false;
          LOG.info("The schema registry answers, and ingest goes on.");
        }
      } catch (RegistryException | MalformedException e) {
        pause(String.valueOf(e.getMessage()));
      } catch (InterruptedException | RejectedExecutionException e) {
        done.completeExceptionally(closed());
      }
    }

    private boolean answer(int id) throws RegistryException {
      Loaded loaded = all == null || all.contains(id) ? loader.load(id) : null;
      if (loaded != null) {
        unknown.remove(id);
        known.put(id, loaded, (long) ENTRY_WEIGHT + loaded.weight());
      } else {
        missing.add(id);
      }
      return unanswered.remove(id);
    }

    private void pause(String reason) {
      open.replace(this, reason);
      if (!warned || System.nanoTime() - warnedAt > REMINDER.toNanos()) {
        warned = true;
        warnedAt = System.nanoTime();
        LOG.warn("Ingest is paused at a record whose schema is not here yet. {}", reason);
      }
      schedule(retry);
      retry = Duration.ofMillis(Math.min(2 * retry.toMillis(), LONGEST_RETRY.toMillis()));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The outcome goes to done.
    void schedule(Duration delay) {
      try {
        lookUps.schedule(this, delay.toMillis(), TimeUnit.MILLISECONDS);
      } catch (RejectedExecutionException e) {
        done.completeExceptionally(closed());
      }
    }
  }
}
