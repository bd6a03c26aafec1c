package io.pivotstream.input;

import static io.pivotstream.input.Framed.HEADER;
import static io.pivotstream.input.Framed.avro;
import static io.pivotstream.input.Framed.avroRecord;
import static io.pivotstream.input.Framed.bytes;
import static io.pivotstream.input.Framed.join;
import static io.pivotstream.input.Framed.parser;
import static io.pivotstream.input.RecordingSink.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AvroTest {
  static final String EDGE =
      """
      {'type':'record','name':'Edge','fields':[
        {'name':'tags','type':{'type':'map','values':{'type':'array','items':['null','double']}}},
        {'name':'op','type':['null',{'type':'enum','name':'Op','symbols':['ADD','REMOVE']}]},
        {'name':'left','aliases':['u'],'type':'string'},
        {'name':'next','type':['null','Edge']},
        {'name':'v','type':'long'},
        {'name':'score','type':['null','float']}]}""";

  static final String PLAIN = "{'tags':{},'op':null,'left':'a','next':null,'v':-7,'score':null}";
  static final String FULL =
      ("{'tags':{'t':[null,{'double':1}]},'op':{'Op':'REMOVE'},'left':'Zoë','next':{'Edge':%s},"
              + "'v':9007199254740993,'score':{'float':0.9}}")
          .formatted(PLAIN);

  static final String ENVELOPE =
      """
      {'type':'record','name':'Envelope','fields':[
        {'name':'before','type':['null',{'type':'record','name':'Row','fields':[
          {'name':'u','type':['null','int']},
          {'name':'v','type':{'type':'bytes','logicalType':'decimal','precision':9}}]}]},
        {'name':'after','type':['null','Row']},
        {'name':'op','type':'string'}]}""";

  static final String MOVE =
      "{'before':{'Row':{'u':{'int':1},'v':'\\u0002'}},'after':{'Row':{'u':{'int':1},'v':'\\u0003'}},'op':'u'}";

  @Test
  void fieldsAreFoundByNameOrAliasAndTheRestIsSkipped() throws Exception {
    EdgeParser parser = parser(avro(EDGE), InputFormat.JSON, "u,v");

    assertThat(read(parser, avroRecord(EDGE, PLAIN))).isEqualTo("+a,-7");
    assertThat(read(parser, avroRecord(EDGE, FULL))).isEqualTo("-Zoë,9007199254740993:0.9");
    assertThat(read(parser(avro(EDGE), InputFormat.JSON, "next.left,v"), avroRecord(EDGE, FULL)))
        .isEqualTo("+a,9007199254740993");
  }

  @Test
  void anArrayOfReferencedRecordsIsTakenWholeOrNotAtAll() throws Exception {
    EdgeParser parser =
        parser(avro("{'type':'array','items':'Edge'}", EDGE), InputFormat.JSON, "u,v");
    String inline = "{'type':'array','items':" + EDGE + "}";

    assertThat(read(parser, avroRecord(inline, "[" + PLAIN + "," + PLAIN + "]")))
        .isEqualTo("+a,-7 +a,-7");
    assertThat(
            read(parser, avroRecord(inline, "[" + PLAIN + "," + PLAIN.replace("'a'", "''") + "]")))
        .isEqualTo("rejected: message 2 of the array: \"u\" is empty");
  }

  @Test
  void debeziumsEnvelopeIsRead() throws Exception {
    assertThat(
            read(parser(avro(ENVELOPE), InputFormat.DEBEZIUM, "u,v"), avroRecord(ENVELOPE, MOVE)))
        .isEqualTo("-1,2 +1,3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {'type':'bytes','logicalType':'decimal','precision':9,'scale':2} | '\\u0001\\u0087\\u0004' | 1001
      {'type':'fixed','name':'F','size':1,'logicalType':'decimal','precision':2,'scale':1} | '\\u00f1' | -1.5
      {'type':'bytes','logicalType':'big-decimal'}            | '\\u0004\\u0003\\u00e9\\u0002'     | 100.1
      {'type':'fixed','name':'F','size':16,'logicalType':'uuid'} | '0123456789abcdef' | 30313233-3435-3637-3839-616263646566
      'bytes'                                                 | '\\u0000\\u00ff'                  | 00ff
      {'type':'record','name':'VariableScaleDecimal','fields':[{'name':'scale','type':'int'},{'name':'value','type':'bytes'}]} | {'scale':0,'value':'\\u0003\\u00e9'} | 1001
      """)
  void anIdIsWhatItsTypeSays(String type, String value, String id) throws Exception {
    String schema =
        "{'type':'record','name':'R','fields':[{'name':'u','type':%s},{'name':'v','type':'int'}]}"
            .formatted(type);

    assertThat(
            read(
                parser(avro(schema), InputFormat.JSON, "u,v"),
                avroRecord(schema, "{'u':" + value + ",'v':0}")))
        .isEqualTo("+" + id + ",0");
  }

  @Test
  void aRecordThatIsCutShortOrRunsOnIsRejected() throws Exception {
    EdgeParser parser = parser(avro(EDGE), InputFormat.JSON, "u,v");
    byte[] whole = avroRecord(EDGE, FULL);

    for (int length = HEADER.length; length < whole.length; length++) {
      assertThat(read(parser, Arrays.copyOf(whole, length)))
          .startsWith("rejected: the record is not Avro");
    }
    assertThat(read(parser, join(whole, bytes(0))))
        .endsWith("there are bytes after its last field");
    assertThat(read(parser, join(HEADER, bytes(0, 4)))).contains("number 2 of a union");
    assertThat(read(parser, join(HEADER, bytes(0, 0, 2, 0xC3, 0, 0, 0))))
        .contains("not valid UTF-8");
  }

  @Test
  void aBadSchemaSaysWhy() {
    assertThatThrownBy(() -> avro("{'type':'array','items':'Missing'}"))
        .isInstanceOf(MalformedException.class)
        .hasMessageContainingAll("not valid Avro", "Missing");
  }
}
