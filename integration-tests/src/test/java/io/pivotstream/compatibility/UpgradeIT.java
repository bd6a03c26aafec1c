package io.pivotstream.compatibility;

import io.pivotstream.topology.EdgeSemantics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Upgrades graphs that a release's own processes serve, and rolls them back, while a producer
 * writes. Every instance is stopped with changes not yet folded. A failure keeps the logs.
 */
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class UpgradeIT {
  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  @ParameterizedTest
  @MethodSource("io.pivotstream.compatibility.Release#all")
  void aCountedGraphAndASetStayRightThroughAnUpgradeAndARollback(Release release) throws Exception {
    Build build = release.build();
    // Both at once, since each mostly waits.
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      var upgrades =
          Stream.of(EdgeSemantics.COUNTED, EdgeSemantics.SET).map(edges -> upgrade(build, edges));
      for (Future<Void> outcome : threads.invokeAll(upgrades.toList())) {
        outcome.get();
      }
    } finally {
      threads.shutdownNow();
    }
  }

  private Callable<Void> upgrade(Build release, EdgeSemantics edges) {
    return () -> {
      Path own = Files.createDirectory(directory.resolve(edges.name()));
      try (Upgrade upgrade = new Upgrade(own, release, edges)) {
        upgrade.startOnTheRelease();
        upgrade.replaceEachInstance();
        upgrade.rollOneInstanceBack();
        upgrade.restoreFromKafkaAlone();
        upgrade.rollBackFromKafkaAlone();
      }
      return null;
    };
  }
}
