package io.pivotstream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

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
  private final ProcessBuilder builder;
  private Process process;
  private final URI address;

  /** Returns once the instance is ready. */
  ServedProcess(ServiceConfig graph, int heapMebibytes) throws IOException, InterruptedException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = URI.create("http://127.0.0.1:" + free.getLocalPort());
    }
    builder =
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
                "--continuous=" + graph.continuous(),
                "--rocksdb-memory=" + (graph.rocksDbMemory() >> 20) + "m")
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder
        .environment()
        .put("JAVA_OPTS", "-Xms%1$dm -Xmx%1$dm -XX:+AlwaysPreTouch".formatted(heapMebibytes));
    process = start(builder, address);
  }

  void restart() throws IOException, InterruptedException {
    close();
    process = start(builder, address);
  }

  private static Process start(ProcessBuilder builder, URI address)
      throws IOException, InterruptedException {
    Process started = builder.start();
    Testbed.until(() -> !started.isAlive() || Testbed.answers(address.resolve("/health/ready")));
    if (!started.isAlive()) {
      throw new IllegalStateException("The instance did not start.");
    }
    return started;
  }

  double processorSeconds() {
    return (double) process.info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
  }

  double liveHeapBytes() throws IOException, InterruptedException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    Process histogram =
        new ProcessBuilder(jcmd, Long.toString(process.pid()), "GC.class_histogram").start();
    String table = new String(histogram.getInputStream().readAllBytes(), UTF_8).strip();
    histogram.waitFor();
    return Long.parseLong(table.substring(table.lastIndexOf(' ') + 1));
  }

  URI address() {
    return address;
  }

  /** A size from the kernel's status of the process, such as {@code VmRSS}. */
  double mebibytes(String field) throws IOException {
    String line =
        Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
            .filter(status -> status.startsWith(field + ":"))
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
