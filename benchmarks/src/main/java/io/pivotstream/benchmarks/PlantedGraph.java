package io.pivotstream.benchmarks;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.Random;

/**
 * A generated graph with planted clusters and skewed degrees.
 *
 * <p>Cluster sizes follow a power law with exponent 2, and each cluster has from 55% to 95% of its
 * pairs. That makes about 70% of the edges. The rest are noise, whose ends are drawn so that
 * degrees follow a power law with exponent 2.5. Vertex numbers and the order of the edges say
 * nothing about the clusters.
 */
final class PlantedGraph {
  private static final double PLANTED_SHARE = 0.7;
  private static final double LEAST_DENSITY = 0.55;
  private static final double MOST_DENSITY = 0.95;
  private static final int SMALLEST_CLUSTER = 2;

  /** A graph's next state, and the way there. */
  record Change(EdgeList removed, EdgeList added, EdgeList result) {}

  private final int[] planted;

  /** The vertices, from the one that draws the most noise to the one that draws the least. */
  private final int[] byPopularity;

  private final EdgeList edges;

  /** Has exactly {@code edgeCount} edges. A few of the vertices may have none. */
  PlantedGraph(int vertexCount, int edgeCount, long seed) {
    if (edgeCount < vertexCount || edgeCount > (long) vertexCount * vertexCount / 40) {
      throw new UsageException(
          ("%,d edges cannot be planted among %,d vertices. The mean degree must be from 2 to a"
                  + " twentieth of the number of vertices.")
              .formatted(edgeCount, vertexCount));
    }
    Random random = new Random(seed);
    planted = new int[vertexCount];
    byPopularity = shuffled(vertexCount, random);
    LongArrayList found = plant(edgeCount, random);
    found.size(Math.min(found.size(), edgeCount));
    long[] all = Arrays.copyOf(found.elements(), edgeCount);
    for (int distinct = found.size(); distinct < edgeCount; distinct = dropRepeats(all)) {
      for (int edge = distinct; edge < edgeCount; edge++) {
        all[edge] = noise(random);
      }
    }
    edges = new EdgeList(vertexCount, LongArrays.shuffle(all, random));
  }

  /** The graph that whole runs are measured on, with ten edges for each vertex. */
  static PlantedGraph ofSize(int vertexCount) {
    return new PlantedGraph(vertexCount, 10 * vertexCount, 1);
  }

  EdgeList edges() {
    return edges;
  }

  /** Each vertex's planted cluster. With noise, a slightly cheaper clustering exists. */
  int[] planted() {
    return planted.clone();
  }

  /** Changes this share of the edges: half by removing random ones, and half by adding noise. */
  Change change(double share, long seed) {
    Random random = new Random(seed);
    int count = (int) Math.round(share * edges.size() / 2);
    long[] result = new long[edges.size()];
    Arrays.setAll(result, edges::packed);
    LongSet fresh = new LongOpenHashSet();
    while (fresh.size() < count) {
      while (fresh.size() < count) {
        fresh.add(noise(random));
      }
      Arrays.stream(result).forEach(fresh::remove);
    }
    long[] added = fresh.toLongArray();
    long[] removed = new long[count];
    for (int i = 0; i < count; i++) {
      int edge = i + random.nextInt(result.length - i);
      removed[i] = result[edge];
      result[edge] = result[i];
      result[i] = added[i];
    }
    int vertexCount = planted.length;
    return new Change(
        new EdgeList(vertexCount, removed),
        new EdgeList(vertexCount, added),
        new EdgeList(vertexCount, result));
  }

  private LongArrayList plant(int edgeCount, Random random) {
    double meanDensity = (LEAST_DENSITY + MOST_DENSITY) / 2;
    int largest = largestCluster(1 + 2 * PLANTED_SHARE * edgeCount / planted.length / meanDensity);
    int[] order = shuffled(planted.length, random);
    LongArrayList found = new LongArrayList(edgeCount);
    for (int from = 0, to; from < order.length; from = to) {
      double inverseSize = random.nextDouble(1.0 / (largest + 1), 1.0 / SMALLEST_CLUSTER);
      to = Math.min(order.length, from + (int) (1 / inverseSize));
      double density = random.nextDouble(LEAST_DENSITY, MOST_DENSITY);
      for (int member = from; member < to; member++) {
        planted[order[member]] = from;
        for (int earlier = from; earlier < member; earlier++) {
          if (random.nextDouble() < density) {
            found.add(EdgeList.pack(order[member], order[earlier]));
          }
        }
      }
    }
    return found;
  }

  /** The cut-off of the power law at which a vertex's cluster has this size on average. */
  private static int largestCluster(double meanSize) {
    double vertices = 0;
    double sizes = 0;
    int size = SMALLEST_CLUSTER - 1;
    while (sizes <= meanSize * vertices) {
      size++;
      vertices += 1.0 / (size + 1);
      sizes += size / (size + 1.0);
    }
    return size;
  }

  private long noise(Random random) {
    int u = popular(random);
    int v = popular(random);
    while (v == u) {
      v = popular(random);
    }
    return EdgeList.pack(u, v);
  }

  private int popular(Random random) {
    double uniform = random.nextDouble();
    return byPopularity[(int) (uniform * uniform * uniform * byPopularity.length)];
  }

  /** Moves the distinct edges to the front, and returns how many they are. */
  private static int dropRepeats(long[] edges) {
    Arrays.sort(edges);
    int distinct = 1;
    for (int edge = 1; edge < edges.length; edge++) {
      if (edges[edge] != edges[distinct - 1]) {
        edges[distinct++] = edges[edge];
      }
    }
    return distinct;
  }

  private static int[] shuffled(int count, Random random) {
    int[] numbers = new int[count];
    Arrays.setAll(numbers, number -> number);
    return IntArrays.shuffle(numbers, random);
  }
}
