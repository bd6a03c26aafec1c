package io.pivotstream.client.internals.registry;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A map that forgets what was used longest ago, to stay under a weight. */
final class BoundedCache<K, V> {
  private record Weighed<V>(V value, long weight) {}

  private final Map<K, Weighed<V>> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final long limit;
  private long weight;

  BoundedCache(long limit) {
    this.limit = limit;
  }

  synchronized @Nullable V get(K key) {
    Weighed<V> entry = entries.get(key);
    return entry == null ? null : entry.value();
  }

  synchronized void remove(K key) {
    Weighed<V> old = entries.remove(key);
    weight -= old == null ? 0 : old.weight();
  }

  synchronized void put(K key, V value, long entryWeight) {
    Weighed<V> old = entries.put(key, new Weighed<>(value, entryWeight));
    weight += entryWeight - (old == null ? 0 : old.weight());
    for (Iterator<Weighed<V>> oldest = entries.values().iterator();
        weight > limit && entries.size() > 1;
        oldest.remove()) {
      weight -= oldest.next().weight();
    }
  }
}
