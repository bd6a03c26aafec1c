package io.pivotstream.run;

import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.resident.ResidentGraph;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.run.gather.HeapBudget;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;

/**
 * What a coordinator holds between runs, and the storage for it: the labels that it read when it
 * took over, and later a {@link ResidentGraph}. Its files are a cache, and go with it.
 */
final class CoordinatorStorage {

  private final Path directory;
  private final CoordinatorStatus status;
  private Storage files;
  private Storage held;
  private Labelling restored = Labelling.empty();

  CoordinatorStorage(Path directory, CoordinatorStatus status) {
    this.directory = directory;
    this.status = status;
    files = newFiles();
    held = files.child();
  }

  /** For one run's work, or for the graph that it will publish. */
  Storage newStorage() {
    return files.child();
  }

  /**
   * Leaves the storage of failed work to the garbage collector, as {@link Storage} asks. Its files
   * take disk until it is collected, so the caller must no longer refer to it.
   */
  void abandonFiles() {
    files = newFiles();
    System.gc();
  }

  /** Has the published labels read into storage that lasts until {@link #replace}. */
  void restore(Function<Storage, Labelling> reader) {
    restored = reader.apply(held);
  }

  Optional<ResidentGraph> resident() {
    return status.published().map(PublishedGraph::graph);
  }

  /** The published labels. They may be in {@code scratch}. */
  Labelling labelling(Storage scratch) {
    return resident().map(graph -> graph.labelling(scratch)).orElse(restored);
  }

  /** Shows queries a graph that is in new storage, and frees what was held before. */
  void replace(PublishedGraph published) {
    status.post(published);
    held.close();
    held = published.storage();
    restored = Labelling.empty();
    status.fileBytes = files.fileBytes();
  }

  private Storage newFiles() {
    return Storage.in(directory, HeapBudget.forArrays(Runtime.getRuntime().maxMemory()));
  }
}
