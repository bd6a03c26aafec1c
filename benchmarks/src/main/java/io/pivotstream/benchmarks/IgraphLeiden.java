package io.pivotstream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The Leiden algorithm in igraph, through Python, with its default of two iterations. Loading the
 * graph is left out of the time.
 */
record IgraphLeiden(String python) {
  private static final String SCRIPT =
      """
      import array, igraph, random, sys, time
      numbers = array.array("i", sys.stdin.buffer.read())
      ends = iter(numbers[2:])
      graph = igraph.Graph(n=numbers[0], edges=zip(ends, ends))
      random.seed(numbers[1])
      start = time.perf_counter()
      found = graph.community_leiden("CPM", resolution_parameter=0.5)
      print(time.perf_counter() - start, *found.membership)
      """;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Result(double seconds, int[] clusters) {}

  /** The first Python that has igraph. A system's package is often not in the one on the PATH. */
  static Optional<IgraphLeiden> find() throws IOException, InterruptedException {
    for (String directory :
        System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1)) {
      String python = Path.of(directory, "python3").toString();
      if (Files.isExecutable(Path.of(python))
          && new ProcessBuilder(python, "-c", "import igraph").start().waitFor() == 0) {
        return Optional.of(new IgraphLeiden(python));
      }
    }
    return Optional.empty();
  }

  Result cluster(EdgeList edges, int seed) throws IOException {
    ByteBuffer input = ByteBuffer.allocate(8 + 8 * edges.size()).order(ByteOrder.nativeOrder());
    input.putInt(edges.vertexCount()).putInt(seed);
    for (int edge = 0; edge < edges.size(); edge++) {
      input.putInt(edges.u(edge)).putInt(edges.v(edge));
    }
    Process process =
        new ProcessBuilder(python, "-c", SCRIPT)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (OutputStream out = process.getOutputStream()) {
      out.write(input.array());
    }
    String[] words =
        new String(process.getInputStream().readAllBytes(), UTF_8).strip().split(" ", -1);
    return new Result(
        Double.parseDouble(words[0]),
        Stream.of(words).skip(1).mapToInt(Integer::parseInt).toArray());
  }
}
