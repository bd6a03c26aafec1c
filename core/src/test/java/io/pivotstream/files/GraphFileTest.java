package io.pivotstream.files;

import static io.pivotstream.files.Samples.edges;
import static io.pivotstream.files.Samples.gzip;
import static io.pivotstream.files.Samples.read;
import static io.pivotstream.files.Samples.refusal;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.files.text.LineReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GraphFileTest {
  /** More rows than the reader looks at before it decides on a file's form. */
  private static final String MANY_ROWS = "1,2\n".repeat(5000);

  @TempDir Path directory;

  @Test
  void listsTheVerticesThatHaveNoEdge() {
    assertThat(read("a b 1\nc c 1\nb d 0\n").isolatedVertices()).containsExactly("c", "d");
    assertThat(read("p cep 3 1\n1 3\n").isolatedVertices()).containsExactly("2");
    assertThat(read("+ a b\n- a b\n").isolatedVertices()).isEmpty();
  }

  @Test
  void changesLeaveTheEdgesThatAMapOfCountsDoes() {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder();
    Map<Set<String>, Integer> counts = new HashMap<>();
    Map<Set<String>, Integer> last = new HashMap<>();
    for (int i = 0; i < 3000; i++) {
      String u = "v" + random.nextInt(30);
      String v = "v" + random.nextInt(30);
      int change = random.nextBoolean() ? 1 : -1;
      text.append(change > 0 ? "+ " : "- ").append(u).append(' ').append(v).append('\n');
      if (!u.equals(v)) {
        counts.merge(Set.of(u, v), change, Integer::sum);
        last.put(Set.of(u, v), change);
      }
    }
    counts.values().removeIf(count -> count <= 0);
    last.values().removeIf(change -> change < 0);

    GraphFile file = read(text.toString());

    assertThat(file.size()).isEqualTo(3000);
    assertThat(pairs(file.finalEdges(false))).isEqualTo(counts.keySet());
    assertThat(pairs(file.finalEdges(true))).isEqualTo(last.keySet());
  }

  @Test
  void aLateByteDecidesTheEncodingAndIsShown() {
    GraphFile file = read((MANY_ROWS + "Zoë,2\n").getBytes(ISO_8859_1), "");

    assertThat(edges(file)).containsExactly("1~2", "Zoë~2");
    assertThat(file.description()).contains("Windows-1252");
    assertThat(file.notices().get(0)).contains("Line 5001", "\"Zoë,2\"", "--encoding");
  }

  @Test
  void anotherCodePageIsReadOnceItIsNamed() {
    byte[] bytes = "Анна,Аня\n".getBytes(Charset.forName("windows-1251"));

    assertThat(refusal(bytes, "")).contains("does not read as UTF-8 or Windows-1252", "--encoding");
    assertThat(edges(read(bytes, "--encoding windows-1251"))).containsExactly("Анна~Аня");
    assertThat(refusal(bytes, "--encoding utf-8"))
        .startsWith("g:1: this line does not read as UTF-8.");
  }

  @Test
  void noByteIsEverReplaced() {
    byte[] halfAPair = Arrays.copyOf("\uFEFF1,2\n3,😀".getBytes(UTF_16LE), 16);

    assertThat(refusal("Zo\303\253,a\nZo\353,b\n".getBytes(ISO_8859_1), ""))
        .startsWith("g:2: this line is not UTF-8 but line 1 is.");
    assertThat(refusal("Zo\353,a\nZo\303\253,b\n".getBytes(ISO_8859_1), ""))
        .startsWith("g:2: this line is UTF-8 but line 1 is not.");
    assertThat(refusal("a\201,b\n".getBytes(ISO_8859_1), "")).contains("UTF-8 or Windows-1252");
    assertThat(refusal(halfAPair, "")).startsWith("g:2: this line does not read as UTF-16LE");
  }

  @Test
  void pointsOutIdsThatDifferOnlyInHowAnAccentIsStored() {
    assertThat(read("1,Zo\u00eb\n1,Zoe\u0308\n").notices())
        .singleElement()
        .asString()
        .contains("two vertices");
  }

  @Test
  void aFaultFarIntoTheFileIsFound() {
    assertThat(refusal(MANY_ROWS + "3\n", "")).startsWith("g:5001: expected two ids");
    assertThat(refusal(MANY_ROWS + "-,1,2\n", "")).startsWith("g:5001: a change in an edge list");
    assertThat(refusal(MANY_ROWS + "1,2,0\n", "")).startsWith("g:5001: expected 2 columns");
  }

  @Test
  void aLineEndMaySpanTwoReads() {
    InputStream trickle =
        new ByteArrayInputStream("1 2\r\n\r\n3\r\n4 5\r\n".getBytes(UTF_8)) {
          @Override
          public int read(byte[] buffer, int offset, int length) {
            return super.read(buffer, offset, Math.min(length, 1));
          }
        };

    assertThatThrownBy(() -> GraphFile.read("g", trickle, ReadOptions.DEFAULT))
        .hasMessageStartingWith("g:3:");
  }

  @Test
  void readsEveryMemberOfAGzipStreamThatPausesBetweenThem() {
    InputStream members =
        new SequenceInputStream(
            new ByteArrayInputStream(gzip("1 2\n".getBytes(UTF_8))),
            new ByteArrayInputStream(gzip("2 3\n".getBytes(UTF_8))));

    assertThat(edges(GraphFile.read("g", members, ReadOptions.DEFAULT)))
        .containsExactly("1~2", "2~3");
  }

  @Test
  void refusesDamagedGzipAndOtherBinaryFiles() {
    byte[] packed = gzip(MANY_ROWS.getBytes(UTF_8));

    assertThat(refusal(Arrays.copyOf(packed, packed.length - 5), "")).contains("cut short");
    assertThat(refusal("PK\3\4\24\0", "")).contains("Excel workbook");
    assertThat(refusal("\177ELF\2\1\1\0\0\0\3 > @", "")).contains("not text");
  }

  @Test
  void idsGoUpTo1024BytesAndLinesToOneMebibyte() {
    String longest = "1,2," + "x".repeat(LineReader.LIMIT - 4);

    assertThat(read("1," + "é".repeat(512)).size()).isOne();
    assertThat(refusal("1," + "é".repeat(512) + "e", "")).contains("g:1:", "limit of 1,024 bytes");
    assertThat(read("u,v,note\n" + longest + "\r\n").size()).isOne();
    assertThat(refusal("u,v,note\n" + longest + "x\n", "")).contains("g:2:", "limit of 1 MiB");
    assertThat(refusal("{\"u\":1,\"v\":2,\"w\":" + "[".repeat(64), "")).contains("64 levels");
  }

  @Test
  void aMetisLineMayBeLonger() throws IOException {
    int leaves = 200_000;
    String hub =
        IntStream.rangeClosed(2, leaves + 1)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(" "));
    Path file = directory.resolve("star.graph");
    Files.writeString(file, (leaves + 1) + " " + leaves + "\n" + hub + "\n" + "1\n".repeat(leaves));

    GraphFile star = GraphFile.read(file, ReadOptions.DEFAULT);

    assertThat(hub.length()).isGreaterThan(LineReader.LIMIT);
    assertThat(star.size()).isEqualTo(leaves);
    assertThat(star.isolatedVertices()).isEmpty();
  }

  @Test
  void namesAFileThatCannotBeOpened() {
    Path absent = directory.resolve("absent.csv");

    assertThatThrownBy(() -> GraphFile.read(absent, ReadOptions.DEFAULT))
        .isInstanceOf(InputException.class)
        .hasMessage(absent + ": cannot read: no such file or directory.");
    assertThatThrownBy(() -> GraphFile.read(directory, ReadOptions.DEFAULT))
        .hasMessageContaining("a directory with no part files");
  }

  @Test
  void refusesOptionsThatContradictThemselves() {
    assertThat(refusal("1 2", "--columns 1")).startsWith("--columns takes two or three");
    assertThat(refusal("u v\n1 2", "--columns 1,u")).contains("one column twice");
    assertThat(refusal("1 2 3", "--columns 1,2 --min-score 1")).startsWith("--min-score needs");
  }

  private static Set<Set<String>> pairs(GraphFile file) {
    Set<Set<String>> pairs = new HashSet<>();
    for (int i = 0; i < file.size(); i++) {
      assertThat(pairs.add(Set.of(file.id(file.u(i)), file.id(file.v(i))))).isTrue();
    }
    return pairs;
  }
}
