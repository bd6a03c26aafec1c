package io.pivotstream.benchmarks;

import io.pivotstream.schemas.Operation;
import io.pivotstream.service.ServiceConfig;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What an instance takes beside its heap while it ingests. Linux only. */
@Command(name = "memory", description = "Resident size under each RocksDB bound.")
final class MemoryBenchmark implements Callable<Integer> {
  private record Setup(int rocksDbMebibytes, int partitions) {}

  private static final List<Setup> SETUPS =
      List.of(new Setup(64, 4), new Setup(256, 4), new Setup(256, 32));

  @Mixin Report report = new Report();

  @Option(names = "--vertices", description = "With ten edges each. Default: ${DEFAULT-VALUE}.")
  int vertices = 1_000_000;

  @Option(names = "--ingest-heap", description = "In MiB. Default: ${DEFAULT-VALUE}.")
  int ingestHeap = 1024;

  @Override
  public Integer call() throws Exception {
    try (Testbed testbed = new Testbed()) {
      PlantedGraph planted = PlantedGraph.ofSize(vertices);
      String topic = testbed.topicOf(ChangeStreams.of(Operation.ADD, planted.edges()));
      String empty = testbed.topicOf(Stream.empty());
      measure(testbed, empty, SETUPS.get(1), "no edges");
      for (Setup setup : SETUPS) {
        String row = setup.rocksDbMebibytes() + " MiB, " + setup.partitions() + " partitions";
        measure(testbed, topic, setup, row);
      }
    }
    report.note("Peak resident MiB outside a full heap of %,d MiB.".formatted(ingestHeap));
    report.print("Ingest");
    return 0;
  }

  private void measure(Testbed testbed, String topic, Setup setup, String row) throws Exception {
    Samples samples = new Samples();
    for (int repeat = 0; repeat < Measurement.MIN_REPEATS; repeat++) {
      ServiceConfig graph =
          testbed
              .newGraph(topic)
              .partitions(setup.partitions())
              .rocksDbMemory((long) setup.rocksDbMebibytes() << 20)
              .build();
      try (ServedProcess instance = new ServedProcess(graph, ingestHeap)) {
        Ingest.awaitSealed(testbed, graph, instance.address());
        samples.add(row, instance.mebibytes("VmHWM") - ingestHeap);
      }
      testbed.discard(graph);
    }
    samples.addTo(report, "outsideHeapMiB");
  }
}
