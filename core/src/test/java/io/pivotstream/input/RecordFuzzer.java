package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.input.records.SchemaSource;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Rule;
import java.util.List;
import java.util.stream.Stream;

/** Any record is read whole or rejected in one short line, and the scanner agrees with Jackson. */
public final class RecordFuzzer {
  private static final ScorePolicy WEIGHTED = new ScorePolicy(true, null, null);
  private static final List<EdgeParser> PARSERS =
      List.of(
          EdgeParser.json(),
          EdgeParser.json(WEIGHTED),
          parser(InputFormat.JSON, WEIGHTED, "data.l", "data.r"),
          parser(InputFormat.DEBEZIUM, ScorePolicy.IGNORE, "u", "v"),
          parser(InputFormat.DEBEZIUM, WEIGHTED, "u", "v", "score"));

  private RecordFuzzer() {}

  public static List<byte[]> seeds() {
    return Stream.of(
            "{'op':'remove','u':'Zoë 😀','v':-12,'w':1.5e3,'x':null}",
            "{ 'u' : 'a\\u00e9\\n', 'v' : 0, 'by' : [{'u':true}] }",
            "{'schema':{},'payload':{'before':{'u':1,'v':2},'after':{'u':1,'v':'b'},'op':'u'}}",
            "{'u':1,'v':2,'score':0.25,'op':'c','after':{'u':1,'v':2,'score':1e-3}}",
            "{'type':'same','u':'a','v':7,'note':'n','command':'cluster','distinctSources':['a']}",
            "{'before':{'u':0,'v':null},'after':null,'op':'d'}",
            "[{'u':1,'v':2},{'u':'a','v':{'scale':1,'value':'A+k='},'__deleted':'true'}]",
            "\0\0\0\0\7{'data':{'l':1,'r':2,'op':'remove'},'data.score':1}",
            "{'schema':{'fields':[{'type':'bytes','name':'org.apache.kafka.connect.data.Decimal',"
                + "'parameters':{'scale':'2'},'field':'u'}]},'payload':{'u':'A+k=','v':1.50}}",
            "{'command':'cluster','id':'n7','method':'pivot','effort':'low','fresh':true,'missing':0.1}")
        .map(json -> json.replace('\'', '"').getBytes(UTF_8))
        .toList();
  }

  public static void check(byte[] record) throws MalformedException {
    PlainMessageScannerTest.agrees(record);
    PARSERS.forEach(parser -> check(parser, record));
    try {
      Rule rule = RuleParser.parse(record);
      assertThat(RuleParser.parse(Json.write(rule))).isEqualTo(rule);
    } catch (MalformedException e) {
      checkReason(e);
    }
    Command command;
    try {
      command = CommandParser.parse(record);
    } catch (MalformedException e) {
      checkReason(e);
      return;
    }
    assertThat(CommandParser.parse(Json.write(command))).isEqualTo(command);
  }

  /** With a key or without, the parser takes the record whole or rejects it with a reason. */
  public static void check(EdgeParser parser, byte[] record) {
    for (boolean keyed : List.of(false, true)) {
      RecordingSink sink = new RecordingSink();
      try {
        if (keyed) {
          parser.parseKeyed(record, sink);
          assertThat(sink.calls).hasSizeLessThan(2);
        } else {
          parser.parse(record, sink);
        }
      } catch (MalformedException e) {
        assertThat(sink.calls).isEmpty();
        checkReason(e);
      }
    }
  }

  private static EdgeParser parser(InputFormat format, ScorePolicy scores, String... columns) {
    return EdgeParser.of(new InputSettings(format, List.of(columns)), scores, SchemaSource.NONE);
  }

  public static void checkReason(MalformedException e) {
    assertThat(e.reason()).hasSizeBetween(1, 400).doesNotContain("\n", "\r", "\33", "Feature.");
  }
}
