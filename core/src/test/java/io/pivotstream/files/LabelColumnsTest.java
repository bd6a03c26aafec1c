package io.pivotstream.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files of labels with several columns that could be the vertex or its cluster. A slash ends a row.
 */
class LabelColumnsTest {
  private static final GraphFile GRAPH = Samples.read("u,v\nr1,r2\nr3,r4\n");
  private static final Map<String, String> LABELS =
      Map.of("r1", "7", "r2", "7", "r3", "8", "r4", "8");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "r1,7,Rome/r2,7,Oslo/r3,8,Rome/r4,8,Oslo",
        "r1,7,3,a/r2,7,1,b/r3,8,3,b/r4,8,3,a",
        "Knoten,Gruppe,Stadt/r1,7,Rome/r2,7,Oslo/r3,8,Rome/r4,8,Rome",
        "rec,label,address1,address2/r1,7,x1,y/r2,7,x2,y/r3,8,x3,y/r4,8,x4,y",
        "My clusters//foo,bar,rec,Gruppe/x,y,r1,7/x,y,r2,7/x,y,r3,8/x,y,r4,8",
        "t1,7,r1/t2,7,r2/t3,8,r3/t4,8,r4",
        "foo,Knoten,cluster/z1,r1,7/z2,r2,7/z3,r3,8/z4,r4,8",
        "score,entity,rec/0.4,7,r1/0.2,7,r2/0.7,8,r3/0.1,8,r4"
      })
  void theGraphShowsWhichColumnsAreMeant(String rows) {
    assertThat(Samples.labels(rows.replace('/', '\n'), GRAPH).toMap()).isEqualTo(LABELS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "vertex,cluster,louvain_cluster",
        "id,cluster,previous_cluster",
        "node,entity_id,old_cluster",
        "node,community,subcluster",
        "node,label,parent_cluster_id"
      })
  void otherClustersBesideThePlainOnesAreLeftUnused(String header) {
    LabelFile labels = Samples.labels(header + "\nr1,7,a\nr2,7,b\nr3,8,a\nr4,8,b\n");

    assertThat(labels.toMap()).isEqualTo(LABELS);
    assertThat(labels.notices())
        .containsExactly("Ignored column \"" + header.split(",")[2] + "\".");
  }

  @Test
  void aNoticeGivesTheOptionForTheColumnThatTheGraphRuledOut() {
    String file = "r1,7,Rome\nr2,7,Oslo\nr3,8,Rome\nr4,8,Oslo\n";

    assertThat(Samples.labels(file, GRAPH).notices())
        .anyMatch(notice -> notice.contains("If that is wrong, use --label-columns 1,3 "));
    assertThat(Samples.labels(file, GRAPH, "1", "3").clusterOf("r4")).isEqualTo("Oslo");
  }

  /** The third column fits better, fits nearly as well, or is named as clusters. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "r1,Rome,7/r2,Oslo,7/r3,Rome,8/r4,Oslo,8",
        "r1,7,a/r2,7,a/r3,8,b/r4,8,c",
        "id,old_cluster,new_cluster/r1,7,a/r2,7,b/r3,8,a/r4,8,b",
        "id,cluster,new_cluster/r1,7,a/r2,7,b/r3,8,a/r4,8,b",
        "id,community,kmeans_cluster/r1,7,a/r2,7,b/r3,8,a/r4,8,b"
      })
  void aColumnThatMayBeOtherClustersIsNeverRuledOut(String rows) {
    assertThatThrownBy(() -> Samples.labels(rows.replace('/', '\n'), GRAPH))
        .hasMessageContaining("cannot tell which columns");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "foo,Knoten,cluster/z1,r1,7/z2,r2,7",
        "group,title,rec/7,t1,r1/7,t2,r2",
        "address1,truth,rec/x1,7,r1/x2,7,r2"
      })
  void withNoGraphTheFirstOfSeveralKeysIsNotSimplyTheVertex(String rows) {
    assertThatThrownBy(() -> Samples.labels(rows.replace('/', '\n')))
        .hasMessageContaining("cannot tell which columns");
  }

  @Test
  void wordsAboveCodesAreAHeaderInAnyColumns() {
    LabelFile labels =
        Samples.labels("Stadt,Art,Knoten,Gruppe\nRome,a,r1,c7\nRome,a,r2,c7\n", GRAPH, "3", "4");

    assertThat(labels.toMap()).isEqualTo(Map.of("r1", "c7", "r2", "c7"));
  }

  @Test
  void oneKnownNameAndAWordAboveCodesAreAHeader() {
    LabelFile labels =
        Samples.labels("id,Gruppe\nann,c7\nbob,c7\n", Samples.read("u,v\nann,bob\n"));

    assertThat(labels.toMap()).isEqualTo(Map.of("ann", "c7", "bob", "c7"));
  }

  @Test
  void aMeasureIsNoVertexEvenIfItsValuesAreIds() {
    LabelFile labels =
        Samples.labels("degree,Knoten,cluster\n2,1,a\n1,2,b\n", Samples.read("1 2\n"));

    assertThat(labels.toMap()).isEqualTo(Map.of("1", "a", "2", "b"));
  }
}
