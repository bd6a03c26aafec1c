package io.pivotstream.topology.tasks;

import java.util.List;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * Calls a processor back before its task's next commit, inside that transaction.
 *
 * <p>Streams has no such hook, but exactly-once obliges it to flush every store's cache before it
 * commits. So the hook is an entry in the cache of a store that keeps nothing, and it runs when the
 * entry is written through. With the cache full or off it runs at once: slower, but as right.
 */
public final class PreCommitHook {
  static final String STORE = "pivotstream-commit-alarm";

  private static final Bytes ENTRY = Bytes.wrap(new byte[1]);

  private final KeyValueStore<Bytes, byte[]> cache;
  private boolean set;

  public PreCommitHook(ProcessingContext context, Runnable beforeCommit) {
    cache = context.getStateStore(STORE);
    Runnable callback =
        () -> {
          set = false;
          beforeCommit.run();
        };
    if (cache
        .query(new Listen(callback), PositionBound.unbounded(), new QueryConfig(false))
        .isFailure()) {
      throw new IllegalStateException("This version of Kafka Streams hides the pre-commit hook.");
    }
  }

  public static StoreBuilder<KeyValueStore<Bytes, byte[]>> store() {
    return Stores.keyValueStoreBuilder(new Supplier(), Serdes.Bytes(), Serdes.ByteArray())
        .withCachingEnabled()
        .withLoggingDisabled();
  }

  /** Has it run once, before the next commit. That may be before this returns. */
  public void set() {
    if (!set) {
      set = true;
      cache.put(ENTRY, ENTRY.get());
    }
  }

  /** A query is the one thing that Streams' wrappers pass down to a store as it is. */
  private record Listen(Runnable listener) implements Query<Void> {}

  private static final class Supplier implements KeyValueBytesStoreSupplier {
    @Override
    public String name() {
      return STORE;
    }

    @Override
    public KeyValueStore<Bytes, byte[]> get() {
      return new CallbackStore();
    }

    @Override
    public String metricsScope() {
      return "commit-alarm";
    }
  }

  private static final class CallbackStore implements KeyValueStore<Bytes, byte[]> {
    private Runnable listener = () -> {};
    private volatile boolean open;

    @Override
    public void init(StateStoreContext context, StateStore root) {
      context.register(root, (key, value) -> {});
      open = true;
    }

    @Override
    public <R> QueryResult<R> query(Query<R> query, PositionBound bound, QueryConfig config) {
      if (query instanceof Listen listen) {
        listener = listen.listener();
        return QueryResult.forResult(null);
      }
      return QueryResult.forUnknownQueryType(query, this);
    }

    @Override
    public void put(Bytes key, byte[] value) {
      listener.run();
    }

    /** Abstract until Streams 4.3, which deprecates it. */
    @Override
    @SuppressWarnings("deprecation")
    public void flush() {}

    @Override
    public String name() {
      return STORE;
    }

    @Override
    public boolean persistent() {
      return false;
    }

    @Override
    public boolean isOpen() {
      return open;
    }

    @Override
    public void close() {
      open = false;
    }

    @Override
    public Position getPosition() {
      return Position.emptyPosition();
    }

    @Override
    public long approximateNumEntries() {
      return 0;
    }

    @Override
    public byte @Nullable [] get(Bytes key) {
      return null;
    }

    @Override
    public byte[] putIfAbsent(Bytes key, byte[] value) {
      throw keepsNothing();
    }

    @Override
    public void putAll(List<KeyValue<Bytes, byte[]>> entries) {
      throw keepsNothing();
    }

    @Override
    public byte[] delete(Bytes key) {
      throw keepsNothing();
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> range(Bytes from, Bytes to) {
      throw keepsNothing();
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> all() {
      throw keepsNothing();
    }

    private static UnsupportedOperationException keepsNothing() {
      return new UnsupportedOperationException("The pre-commit hook's store keeps no entries.");
    }
  }
}
