package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.VertexTable;
import io.pivotstream.clustering.storage.LongArray;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;

/**
 * All that one run hands to the next: each vertex's cluster and the hash that its neighbourhood
 * had, in ascending signed order of fingerprint. Immutable.
 */
public final class Labelling {
  private static final Labelling EMPTY =
      builder().build(1, Options.DEFAULT.method(), Options.DEFAULT.effort());

  private final VertexTable vertices;
  private final LongArray clusters;
  private final long nextCluster;
  private final Method method;
  private final Effort effort;

  /** A stored labelling has these in its table's hashes already. */
  private final OptionsHash marks;

  Labelling(
      VertexTable vertices,
      OptionsHash marks,
      LongArray clusters,
      long nextCluster,
      Method method,
      Effort effort) {
    this.marks = marks;
    this.vertices = vertices;
    this.clusters = clusters;
    this.nextCluster = nextCluster;
    this.method = method;
    this.effort = effort;
  }

  /** What a graph has before its first run. */
  public static Labelling empty() {
    return EMPTY;
  }

  public static Builder builder() {
    return builder(Storage.HEAP);
  }

  public static Builder builder(Storage storage) {
    return new Builder(storage);
  }

  /** The id under which a cluster is published. */
  public static String clusterId(long cluster) {
    return "c" + cluster;
  }

  public int size() {
    return vertices.size();
  }

  public long fingerprint(int vertex) {
    return vertices.fingerprint(vertex);
  }

  public String id(int vertex) {
    return vertices.id(vertex);
  }

  /** A copy of the id's UTF-8 bytes. */
  public byte[] idBytes(int vertex) {
    return vertices.idBytes(vertex);
  }

  /** The hash of the vertex's neighbourhood, with the {@link OptionsHash}. */
  public long hash(int vertex) {
    return marks.mark(vertex, vertices.hash(vertex));
  }

  public long cluster(int vertex) {
    return clusters.get(vertex);
  }

  /** The vertex with this fingerprint, or -1. */
  public int indexOf(long fingerprint) {
    return vertices.indexOf(fingerprint);
  }

  /** Above every cluster that this run or an earlier one has used. */
  public long nextCluster() {
    return nextCluster;
  }

  public Method method() {
    return method;
  }

  public Effort effort() {
    return effort;
  }

  /** Puts a stored labelling together again. */
  public static final class Builder {
    private final VertexTable.Builder vertices;
    private final LongArray clusters;
    private int size;
    private long highestCluster = Long.MIN_VALUE;

    private Builder(Storage storage) {
      vertices = VertexTable.builder(storage);
      clusters = storage.longs(0);
    }

    /** Adds the next vertex. */
    public Builder add(long fingerprint, byte[] id, long hash, long cluster) {
      vertices.add(fingerprint, id, hash, 0);
      clusters.ensure(size + 1L);
      clusters.set(size++, cluster);
      highestCluster = Math.max(highestCluster, cluster);
      return this;
    }

    public Labelling build(long nextCluster, Method method, Effort effort) {
      if (highestCluster >= nextCluster) {
        throw new IllegalArgumentException(
            "The next cluster, " + nextCluster + ", is not above every cluster in use.");
      }
      return new Labelling(
          vertices.build(), OptionsHash.NONE, clusters, nextCluster, method, effort);
    }
  }
}
