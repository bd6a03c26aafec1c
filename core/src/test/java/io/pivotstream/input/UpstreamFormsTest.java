package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.input.records.SchemaSource;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The JSON that other systems produce. In the tables, ' stands for a double quote. */
class UpstreamFormsTest {
  private static final ScorePolicy WEIGHTED = new ScorePolicy(true, null, null);
  private static final String HEADER = "\0\0\0\0\7";
  private static final String DECIMAL =
      "'type':'bytes','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'%d'}";

  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      source,target   | {'source':'a','target':7,'u':'x','score':0.5}              | +a,7:0.5
      source,target,p | {'op':'remove','source':'a','target':'b','p':1,'score':9}  | -a,b:1.0
      data.l,data.r   | {'op':'x','data':{'op':'remove','l':1,'r':2,'score':0.25}} | -1,2:0.25
      data.l,data.r   | {'data.l':1,'data':{'r':2}}                                | +1,2
      a.id,b.id,m.p   | {'a':{'id':1},'b':{'id':2},'m':{'p':0}}                    | +1,2:0.0
      op,score        | {'op':'x','score':7}                                       | +x,7
      u,v | [{'u':1,'v':2},{'op':'remove','u':'a\\/','v':3}]          | +1,2 -a/,3
      u,v | []                                                        | ``
      u,v | {'u':'a','v':'b','__deleted':'true'}                      | -a,b
      u,v | {'u':'a','v':'b','__deleted':true}                        | -a,b
      u,v | {'u':'a','v':'b','__deleted':'false'}                     | +a,b
      u,v | {'schema':null,'payload':{'u':1,'v':2}}                   | +1,2
      u,v | {'payload':{'u':1,'v':2,'op':null,'score':null},'schema':{}} | +1,2
      u,v | {'u':3,'v':4,'schema':{},'payload':{'u':1,'v':2},'payload':0} | +3,4
      u,v | {'u':{'scale':0,'value':'A+k='},'v':{'scale':2,'value':'AIc='}} | +1001,1.35
      """)
  void aRecordGivesTheSameChangesBareAndBehindARegistrysHeader(
      String columns, String json, String changes) {
    EdgeParser parser = parser(InputFormat.JSON, columns);

    assertThat(read(parser, json)).isEqualTo(changes);
    assertThat(read(parser, HEADER + json)).isEqualTo(changes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {'source':'a','target':'b'}           | "u" is missing. If the two ends have other names, give
      [{'u':1,'v':2},{'u':3}]               | message 2 of the array: "v" is missing
      [{'u':1,'v':2},[]]                    | expected an array of JSON objects, found one with an array
      [{'u':1,'v':2}                        | not valid JSON
      [{'u':1,'v':2}] 1                     | there is more after the JSON array
      {'u':1,'v':2,'__deleted':'yes'}       | "__deleted" must be true or false, not "yes"
      {'schema':{},'payload':7}             | "payload" must be an object or null, not 7
      {'schema':null,'payload':null}        | the record has no value
      {'u':{'scale':99999,'value':'AQ=='},'v':2} | "u" must be a string or an integer, not a decimal that is
      """)
  void aBadRecordIsRejectedWhole(String json, String reason) {
    assertThat(read(parser(InputFormat.JSON, "u,v"), json)).startsWith("rejected: " + reason);
  }

  @Test
  void withNoRegistryABinaryRecordNamesTheOption() {
    assertThat(read(EdgeParser.json(), HEADER + "\2a\2b"))
        .contains("schema 7", "--schema-registry");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      JSON     | {'u':1,'v':2}                                      | +1,2
      JSON     | [{'u':1,'v':2}]                                    | +1,2
      JSON     | []                                                 | no edge
      JSON     | [{'u':1,'v':2},{'u':3,'v':4}]                      | rejected: the array has 2 messages
      JSON     | {'op':'remove'}                                    | remove
      JSON     | {'u':null,'v':'','__deleted':'true'}               | remove
      JSON     | {'schema':null,'payload':null}                     | tombstone
      JSON     | {'u':1,'v':null}                                   | rejected: "v" must be
      DEBEZIUM | {'op':'u','before':null,'after':{'u':1,'v':2}}     | +1,2
      DEBEZIUM | {'op':'u','before':null,'after':{'u':1,'v':null}}  | no edge
      DEBEZIUM | {'op':'d','before':{'id':7,'u':0,'v':0}}           | remove
      DEBEZIUM | {'id':7,'u':1,'v':2,'op':'a column'}               | +1,2
      DEBEZIUM | {'id':7,'u':null,'v':2}                            | no edge
      DEBEZIUM | {'id':7,'__deleted':'true'}                        | remove
      DEBEZIUM | {'id':7,'l':1,'r':2}                               | rejected: the record is neither
      DEBEZIUM | {'op':'t'}                                         | rejected: a truncate
      """)
  void aKeyNeedsNoOldRow(InputFormat format, String json, String call) {
    assertThat(RecordingSink.readKeyed(parser(format, "u,v"), utf8(json))).startsWith(call);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aMistypedScoreColumnIsWarnedOfOnce() {
    EdgeParser parser = parser(InputFormat.JSON, "u,v,scroe");

    assertThat(read(parser, "{'u':1,'v':2,'score':0.5}") + read(parser, "{'u':1,'v':3}"))
        .isEqualTo("+1,2+1,3");
    assertThat(warnings).singleElement().asString().contains("scroe", "--columns");
  }

  @Test
  void aTableMayHaveAColumnNamedAsAFieldOfTheEnvelope() {
    EdgeParser parser = parser(InputFormat.DEBEZIUM, "source,after");

    assertThat(read(parser, "{'source':1,'after':2}")).isEqualTo("+1,2");
    assertThat(read(parser, "{'op':'c','source':{},'after':{'source':3,'after':4}}"))
        .isEqualTo("+3,4");
  }

  @Test
  void connectsSchemaTellsDecimalsAndBytesFromText() {
    String event =
        wrapped(
            DECIMAL.formatted(0),
            "'type':'bytes'",
            DECIMAL.formatted(3),
            "'l':'A+k=','r':'AP8=','p':'A6I='");
    String numeric =
        wrapped(
            DECIMAL.formatted(2),
            "'type':'string'",
            "'type':'double'",
            "'l':7.00,'r':'A+k=','p':1");

    assertThat(read(parser(InputFormat.DEBEZIUM, "l,r,p"), event)).isEqualTo("+1001,00ff:0.93");
    assertThat(read(parser(InputFormat.DEBEZIUM, "l,r,p"), numeric)).isEqualTo("+7,A+k=:1.0");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aGraphThatHasBase64ForVerticesKeepsThemAndIsWarned() {
    InputSettings old = new InputSettings(InputFormat.DEBEZIUM, List.of("l", "r"), true);
    EdgeParser parser =
        new EdgeParser(old, ScorePolicy.IGNORE, false, SchemaSource.NONE, warnings::add);
    String event =
        wrapped(
            DECIMAL.formatted(0), DECIMAL.formatted(0), "'type':'double'", "'l':'A+k=','r':'A+o='");

    assertThat(read(parser, event)).isEqualTo("+A+k=,A+o=");
    assertThat(warnings).singleElement().asString().contains("start a new graph");
  }

  @Test
  void withNoSchemaTheConnectorSettingIsNamed() {
    EdgeParser parser = parser(InputFormat.DEBEZIUM, "l,r,p");

    assertThat(read(parser, "{'op':'c','after':{'l':'ann','r':'anne','p':'0.93'}}"))
        .isEqualTo("+ann,anne:0.93");
    assertThat(warnings).isEmpty();
    assertThat(read(parser, "{'op':'c','after':{'l':1001.0,'r':2,'p':1}}"))
        .contains("rejected", "decimal.handling.mode=string");
    read(parser, "{'op':'c','after':{'l':'A+k=','r':'AYag','p':1}}");
    read(parser, "{'op':'c','after':{'l':'A+k=','r':'A+o=','p':1}}");
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("A+k=", "decimal.handling.mode=string", "binary.handling.mode=hex");
  }

  private static String wrapped(String left, String right, String score, String row) {
    return ("{'schema':{'type':'struct','fields':[{'type':'struct','fields':[{%s,'field':'l'},"
            + "{%s,'field':'r'},{%s,'field':'p'}],'field':'after'}]},"
            + "'payload':{'op':'c','after':{%s}}}")
        .formatted(left, right, score, row);
  }

  private EdgeParser parser(InputFormat format, String columns) {
    InputSettings input = new InputSettings(format, List.of(columns.split(",")));
    return new EdgeParser(input, WEIGHTED, true, SchemaSource.NONE, warnings::add);
  }

  private static String read(EdgeParser parser, String json) {
    return RecordingSink.read(parser, utf8(json));
  }

  private static byte[] utf8(String json) {
    return json.replace('\'', '"').getBytes(UTF_8);
  }
}
