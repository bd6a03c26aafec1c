package io.pivotstream.benchmarks;

import io.pivotstream.service.ServiceConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * {@code pivotstream serve} in a process of its own, whose whole heap is resident from the start.
 */
final class ServedProcess implements AutoCloseable {
  private final Process process;
  private final URI address;

  /** Returns once the instance is ready. */
  ServedProcess(ServiceConfig graph, int heapMebibytes) throws IOException, InterruptedException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = URI.create("http://127.0.0.1:" + free.getLocalPort());
    }
    ProcessBuilder builder =
        new ProcessBuilder(
                System.getProperty("pivotstream.launcher"),
                "serve",
                "--bootstrap-servers=" + graph.kafka().bootstrapServers(),
                "--graph=" + graph.graph(),
                "--edges-topic=" + graph.topics().edges(),
                "--data-dir=" + graph.dataDir(),
                "--http=" + address.getAuthority(),
                "--seed=" + graph.seed(),
                "--partitions=" + graph.partitions(),
                "--threads=" + graph.threads(),
                "--rocksdb-memory=" + (graph.rocksDbMemory() >> 20) + "m")
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder
        .environment()
        .put("JAVA_OPTS", "-Xms%1$dm -Xmx%1$dm -XX:+AlwaysPreTouch".formatted(heapMebibytes));
    process = builder.start();
    Testbed.until(() -> !process.isAlive() || Testbed.answers(address.resolve("/health/ready")));
    if (!process.isAlive()) {
      throw new IllegalStateException("The instance did not start.");
    }
  }

  URI address() {
    return address;
  }

  double peakResidentMebibytes() throws IOException {
    String line =
        Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
            .filter(status -> status.startsWith("VmHWM:"))
            .findFirst()
            .orElseThrow();
    return Long.parseLong(line.replaceAll("\\D", "")) / 1024.0;
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
