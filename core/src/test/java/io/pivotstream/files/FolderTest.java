package io.pivotstream.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FolderTest {
  @TempDir Path folder;

  @Test
  void partsAreOneTableInTheOrderOfTheirNames() throws IOException {
    write("part-2.csv", "op,u,v\nremove,a,b");
    write("part-0.csv", "");
    write("part-1.csv", "op,u,v\nadd,a,b");
    write("part-3.csv", "op,u,v\n");
    Files.write(folder.resolve("part-4.csv.gz"), Samples.gzip("op,u,v\nadd,c,c\n".getBytes(UTF_8)));
    write("_SUCCESS", "{}");
    write(".part-1.csv.crc", "crc");

    GraphFile table = read();

    assertThat(Samples.edges(table)).containsExactly("+a~b", "-a~b", "+c~c");
    assertThat(table.description()).contains("4 parts");
    assertThat(table.notices()).containsExactly("Ignored 1 self-loop (line 2 of part-4.csv.gz).");
  }

  @Test
  void partsNeedNoHeader() throws IOException {
    write("000000_0", "1\t2\n");
    write("000001_0", "2\t3\n");

    assertThat(Samples.edges(read())).containsExactly("1~2", "2~3");
  }

  @Test
  void aRowThatOpensEveryPartMayBeAHeader() throws IOException {
    write("part-0.csv", "wer,wen\nann,bob\n");
    write("part-1.csv", "wer,wen\ncy,dee\n");

    assertThatThrownBy(this::read).hasMessageContainingAll("part-1.csv:1: ", "may be a header");
  }

  @Test
  void aFaultIsPlacedInItsPart() throws IOException {
    write("part-0.json", "{\"u\":1,\"v\":2}\n".repeat(2000));
    write("part-1.json", "{\"u\":1,\"v\":2}\n{\"u\":1}\n");

    assertThatThrownBy(this::read).hasMessageStartingWith(folder.resolve("part-1.json") + ":2: ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          part-1.csv                | v,u\\n3,4 | part-1.csv:1: this part starts with "v u"
          part-1.csv                | 3,4       | part-1.csv:1: this part starts with "3 4"
          notes.md                  | text      | are not parts of one table
          is_match=false/part-0.csv | u,v\\n3,4 | write the table without partitions
          _delta_log/0.json         | {}        | may hold deleted rows
          _temporary/0              | u,v       | has not finished
          """)
  void whatMayNotBeAPartIsRefused(String name, String text, String refusal) throws IOException {
    write("part-0.csv", "u,v\n1,2\n");
    write(name, text.replace("\\n", "\n"));

    assertThatThrownBy(this::read).isInstanceOf(InputException.class).hasMessageContaining(refusal);
  }

  @Test
  void aSifFileIsKnownByItsName() throws IOException {
    Path one = write("one.sif", "a\tpp\tb\n");
    Path many = write("many.sif", "a\tpp\tb\tc\n");
    ReadOptions ends = ReadOptions.of(FileKind.GRAPH, List.of("1", "3"), null);

    assertThatThrownBy(() -> GraphFile.read(one, ReadOptions.DEFAULT))
        .hasMessageContaining("--columns 1,3 ");
    assertThat(Samples.edges(GraphFile.read(one, ends))).containsExactly("a~b");
    assertThatThrownBy(() -> GraphFile.read(many, ends)).hasMessageContaining("several targets");
  }

  private GraphFile read() {
    return GraphFile.read(folder, ReadOptions.DEFAULT);
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }
}
