package io.pivotstream.run.gather;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.publish.Transactions;
import io.pivotstream.topology.cuts.Barrier;
import io.pivotstream.topology.cuts.CutUnavailableException;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Seals every partition at one cut through the stream, has them gathered, and lets them go. */
public final class Cuts {
  private static final Logger LOG = LoggerFactory.getLogger(Cuts.class);
  private static final int ATTEMPTS = 3;
  private static final int RANDOM_BITS = 16;

  @FunctionalInterface
  private interface Reader<T> {
    T read(long cut) throws CutUnavailableException, InterruptedException;
  }

  private final GraphAdmin graphAdmin;
  private final Transactions transactions;
  private final Gatherer gatherer;
  private long highest;

  public Cuts(GraphAdmin graphAdmin, Transactions transactions, Gatherer gatherer) {
    this.graphAdmin = graphAdmin;
    this.transactions = transactions;
    this.gatherer = gatherer;
  }

  /** {@code covered} holds the offsets that the routers are known to have reached, if any. */
  public Gatherer.Gathered gather(Map<Integer, Long> covered, Storage storage)
      throws InterruptedException {
    return read(
        covered, cut -> gatherer.gather(cut, storage), gathered -> gathered.totals().offsets());
  }

  /** As {@link #gather}, but only for the vertices with these fingerprints, which ascend. */
  public Gatherer.Vertices gatherVertices(
      Map<Integer, Long> covered, long[] fingerprints, Storage storage)
      throws InterruptedException {
    return read(
        covered,
        cut -> gatherer.gatherVertices(cut, fingerprints, storage),
        Gatherer.Vertices::offsets);
  }

  private <T> T read(
      Map<Integer, Long> covered, Reader<T> reader, Function<T, Map<Integer, Long>> offsets)
      throws InterruptedException {
    for (int attempt = 1; ; attempt++) {
      long cut = take(covered);
      try {
        T gathered = reader.read(cut);
        graphAdmin.checkTopics();
        graphAdmin.checkEdgesReach(offsets.apply(gathered));
        release(cut);
        return gathered;
      } catch (CutUnavailableException e) {
        highest = Math.max(highest, e.passedBy());
        if (attempt == ATTEMPTS) {
          release(cut);
          throw new RefusedException(
              "Partitions gave up " + ATTEMPTS + " cuts before they were gathered. Ask again.", e);
        }
      } catch (KafkaException | UnavailableException e) {
        throw e; // The run is made again, and its cut supersedes this one.
      } catch (RuntimeException | OutOfMemoryError e) {
        release(cut);
        throw e;
      }
    }
  }

  private long take(Map<Integer, Long> covered) {
    // The clock puts a cut above an earlier coordinator's; if it does not, a partition says so. The
    // random bits keep two coordinators from taking one number, and so one's seal for the other's.
    long time = Math.max(System.currentTimeMillis(), (highest >> RANDOM_BITS) + 1);
    highest = (time << RANDOM_BITS) | ThreadLocalRandom.current().nextInt(1 << RANDOM_BITS);
    LOG.debug("Cutting, with barrier {}", highest);
    transactions.begin();
    for (int router = 0; router < graphAdmin.settings().routers(); router++) {
      send(router, new Barrier(Barrier.Kind.TAKE, highest, covered.getOrDefault(router, 0L)));
    }
    transactions.commit();
    return highest;
  }

  private void release(long cut) {
    transactions.begin();
    send(0, new Barrier(Barrier.Kind.RELEASE, cut, 0));
    transactions.commit();
  }

  private void send(int router, Barrier barrier) {
    String topic = graphAdmin.names().barriers();
    transactions.send(new ProducerRecord<>(topic, router, barrier.key(), barrier.toBytes()));
  }
}
