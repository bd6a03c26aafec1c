package io.pivotstream.files;

import static io.pivotstream.files.Samples.written;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.files.LabelWriter.Format;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

class LabelsTest {
  @Provide
  Arbitrary<Set<String>> ids() {
    return Arbitraries.of(
            "=", "+", "-", "@", "'", "\"", ",", ";", "|", " ", "\t", "\r", "\n", "\0", "\u00a0",
            "\uFEFF", "#", "%", "// ", "```", "{", "[", "\\", "1", "a", "é", "😀", "vertex", "sep=")
        .list()
        .ofMinSize(1)
        .ofMaxSize(4)
        .map(parts -> String.join("", parts))
        .set()
        .ofMinSize(1)
        .ofMaxSize(8);
  }

  @Property(seed = "1", tries = 1000)
  void whatIsWrittenIsReadBackExactly(@ForAll("ids") Set<String> ids, @ForAll Format format)
      throws IOException {
    Map<String, String> labels = labelled(ids);

    assertThat(Samples.labels(Samples.bytes(labels, format), null).toMap())
        .containsExactlyEntriesOf(labels);
  }

  @Property(seed = "2", tries = 500)
  void anotherReaderSeesTwoCellsAndNoFormula(@ForAll("ids") Set<String> ids) throws IOException {
    List<CSVRecord> rows =
        CSVParser.parse(written(labelled(ids), Format.CSV), CSVFormat.RFC4180).getRecords();

    assertThat(rows).hasSize(ids.size() + 1);
    int row = 1;
    for (String id : ids) {
      assertThat(rows.get(row).size()).isEqualTo(2);
      assertThat(rows.get(row++).get(0))
          .isIn(id, "'" + id)
          .doesNotMatch("(?s)(?!-1+$)(\\s*[-=+@]|[\t\r]).*");
    }
  }

  @Example
  void ordinaryIdsAreLeftAlone() throws IOException {
    Map<String, String> labels = new LinkedHashMap<>();
    List.of("Ann Lee", "-5", "O'Neil", "'t Hart", "=1+1").forEach(id -> labels.put(id, "c1"));

    assertThat(written(labels, Format.CSV))
        .isEqualTo("vertex,cluster\nAnn Lee,c1\n-5,c1\nO'Neil,c1\n't Hart,c1\n'=1+1,c1\n");
  }

  @Example
  void detailsKeepEveryDigitOfTheRank() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (Format format : List.of(Format.CSV, Format.JSONL)) {
      LabelWriter writer = new LabelWriter(out, format, true);
      writer.write("=a", "c1", 0.1 + 0.2, 3, true);
      writer.finish();
    }

    assertThat(out.toString(UTF_8))
        .isEqualTo(
            """
            vertex,cluster,rank,degree,interesting
            '=a,c1,0.30000000000000004,3,true
            {"vertex":"=a","cluster":"c1","rank":0.30000000000000004,"degree":3,"interesting":true}
            """);
  }

  @Example
  void theNameChoosesTheFormat() {
    assertThat(Format.of(Path.of("out.JSONL"))).isEqualTo(Format.JSONL);
    assertThat(Format.of(Path.of("a.jsonl", "out.csv"))).isEqualTo(Format.CSV);
    assertThat(Format.of(null)).isEqualTo(Format.CSV);
  }

  @Example
  void readsOtherProgramsLabels() {
    for (String text :
        List.of(
            "vertex,entity\n1,7\n2,7\n",
            "1 7\n2 7\n",
            "cluster_id;name;unique_id\r\n7;Ann;1\r\n7;Anne;2\r\n",
            "id,name,true_group\n1,Ann,7\n2,Anne,7\n",
            "id,segment,age_group\n1,7,young\n2,7,old\n",
            "Id,Label,modularity_class\n1,Ann,7\n2,Anne,7\n",
            "z_maxScore,z_cluster,id,cluster_size\n0.5,7,1,2\n0.6,7,2,2\n",
            "Cluster ID,confidence_score,True Id,Id\n7,0.5,8,1\n7,0.6,9,2\n",
            "1 7 0.25\n2 7 0.5\n",
            "id,canonical_id,floor,degree\n1,7,3,1\n2,7,3,1\n",
            ",Knoten,Gruppe\n0,1,7\n1,2,7\n",
            "Result\n\nKnoten\tGruppe\n1\t7\n2\t7",
            "{\"node\":1,\"community\":7}\n{\"node\":2,\"community\":7}\n")) {
      assertThat(Samples.labels(text).toMap()).as(text).isEqualTo(Map.of("1", "7", "2", "7"));
    }
  }

  @Example
  void saysWhichColumnsItTook() {
    LabelFile kinds = Samples.labels("id,name,kind\n1,Ann,7\n2,Anne,7\n");

    assertThat(kinds.description()).contains("vertex in column \"id\", cluster in column \"kind\"");
    assertThat(kinds.notices()).containsExactly("Ignored column \"name\".");
    assertThat(Samples.labels("{\"label\":7,\"node\":1}").description())
        .contains("vertex in \"node\", cluster in \"label\"");
  }

  @Example
  void theHeaderOfAJoinedFileIsNoVertex() {
    LabelFile joined = Samples.labels("vertex,cluster\n1,7\nvertex,cluster\n2,7\n");

    assertThat(joined.toMap()).isEqualTo(Map.of("1", "7", "2", "7"));
    assertThat(joined.notices()).containsExactly("Skipped 1 repeated header (line 3).");
  }

  @Example
  void pointsOutClustersThatOnlyLookTheSame() {
    assertThat(Samples.labels("vertex,cluster\na,7\nb,7.0\n").notices())
        .containsExactly("\"7.0\" and \"7\" are two clusters, since ids are compared exactly.");
  }

  @Example
  void theGraphsCodePageAppliesOnlyToLabelsThatAreNotUtf8() {
    Charset cyrillic = Charset.forName("windows-1251");
    for (Charset saved : List.of(UTF_8, cyrillic)) {
      byte[] file = "vertex,cluster\nАнна,c1\n".getBytes(saved);

      assertThat(Samples.labels(file, cyrillic).toMap()).containsOnlyKeys("Анна");
    }
  }

  @Example
  void refusesWhatIsNoLabelling() {
    Map.of(
            "vertex,cluster\na,c1\nb,c1\na,c2\n", "g:4: \"a\" is labelled twice, \"c1\" and \"c2\"",
            "vertex,cluster\na,c1\nb,\n", "g:3: expected a vertex and its cluster",
            "source,target\n1,2\n", "g:1: these are edges, not labels",
            "", "g: the file has no labels")
        .forEach(
            (text, refusal) ->
                assertThatThrownBy(() -> Samples.labels(text))
                    .isInstanceOf(InputException.class)
                    .hasMessageStartingWith(refusal));
  }

  private static Map<String, String> labelled(Set<String> ids) {
    Map<String, String> labels = new LinkedHashMap<>();
    ids.forEach(id -> labels.put(id, "c" + labels.size() / 2));
    return labels;
  }
}
