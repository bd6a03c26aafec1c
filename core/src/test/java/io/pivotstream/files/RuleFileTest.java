package io.pivotstream.files;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.schemas.Rule;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RuleFileTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "same,ann,Zoë\ndifferent,ann,7\n",
        "same ann Zoë\n# checked twice\n\nDIFFERENT ann 7 # twins\n",
        "ann\tZoë\tsame\nann\t7\tdifferent\n",
        "type,u,v\nsame,ann,Zoë\ndifferent,ann,7\n",
        "Corrections of March\n\nType;First;Second\r\nSame;ann;Zoë\r\nDifferent;ann;7\r\n",
        ",id_r,who,outcome,id_l\n0,Zoë,x,same,ann\n1,7,y,different,ann\n",
        "id,type,u,v\n1,same,ann,Zoë\n2,different,ann,7\n",
        "{\"type\":\"same\",\"u\":\"ann\",\"v\":\"Zoë\"}\n\n{\"v\":7,\"u\":\"ann\",\"type\":\"different\",\"note\":null}\n"
      })
  void everyFormGivesTheSameRulesInOrder(String text) {
    List<Rule> expected = List.of(Rule.same("ann", "Zoë"), Rule.different("ann", "7"));

    assertThat(read(text).toMap().values()).containsExactlyElementsOf(expected);
    assertThat(
            RuleFile.read("r", new ByteArrayInputStream(text.getBytes(UTF_16)), null)
                .toMap()
                .values())
        .containsExactlyElementsOf(expected);
  }

  @Test
  void notesAndIdsAreKept() {
    Rule noted = Rule.same("=a", "b").withNote("one, not two");

    assertThat(read("same,'=a,b,\"one, not two\"\nsame,c,d\n").toMap().values())
        .containsExactly(noted, Rule.same("c", "d"));
    assertThat(read("comment;rule;u;v\none, not two;same;=a;b\n").toMap())
        .containsExactly(Map.entry(noted.defaultId(), noted));
    assertThat(
            read("{\"id\":\"r1\",\"type\":\"same\",\"u\":\"=a\",\"v\":\"b\",\"note\":\"one, not two\"}")
                .toMap())
        .containsExactly(Map.entry("r1", noted));
  }

  @Test
  void aRuleThatIsSaidAgainBecomesTheNewest() {
    RuleFile file = read("same a b\ndifferent a b\nsame b a\n");

    assertThat(file.toMap().values())
        .containsExactly(Rule.different("a", "b"), Rule.same("b", "a"));
    assertThat(file.notices()).singleElement().asString().contains("line 3");
  }

  @Test
  void aFileMayHaveNoRulesYet() {
    assertThat(read("").notices()).containsExactly("The file has no rules.");
    assertThat(read("type,u,v\n").description()).endsWith("0 rules.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          smae,a,b/same,c,d/same,e,f         | r:1: expected same or different, found "smae"
          smae,rec1,rec2/same,rec3,rec4      | r:1: expected same or different, found "smae"
          same,a,b/maybe,c,d                 | r:2: expected same or different, found "maybe"
          same,a/type,u,v/same,c,d           | r:1: expected a type and two ids
          same,a//same,c,d/same,e,f          | r:1: expected a type and two ids
          same Ann Lee Anne                  | r:1: expected a type and two ids
          type,u,v/same,Lee, Ann,anne        | r:2: expected a type and two ids
          u,v,score/a,b,0.9                  | r:2: expected same or different
          same,a,a                           | r:1: "u" and "v" are one vertex
          {"u":"a","v":"b"}                  | r:1: "type" is missing
          {"id":"","type":"same","u":1,"v":2} | r:1: "id"
          [{"type":"same"}]                  | r:1: this looks like a JSON array
          """)
  void noRowIsPassedOver(String rows, String refusal) {
    assertThatThrownBy(() -> read(rows.replace('/', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(refusal);
  }

  @Test
  void pointsOutVerticesThatTheGraphLacks() {
    GraphFile graph = Samples.read("1 7\n");

    assertThat(read("same 1 7\n").noticesAbout(graph)).isEmpty();
    assertThat(read("same 1 7.0\n").noticesAbout(graph))
        .containsExactly(
            "r names 1 vertex that g lacks, such as \"7.0\".",
            "\"7.0\" and \"7\" are two vertices, since ids are compared exactly.");
  }

  private static RuleFile read(String text) {
    return RuleFile.read("r", new ByteArrayInputStream(text.getBytes(UTF_8)), null);
  }
}
