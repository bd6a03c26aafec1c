package io.pivotstream.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the records, their serdes and the JSON Schemas to one another and to fixed bytes. */
class MessagesTest {
  private static final SchemaRegistry REGISTRY =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

  private static final Summary.Millis MILLIS = new Summary.Millis(1, 2, 3, 4, 10);
  private static final Summary.Cost COST = new Summary.Cost(6, false, 1, 9, 5);
  private static final Summary.Anomalies ANOMALIES =
      new Summary.Anomalies(1, 2, 3, 4, 5, 6, 7, 8, List.of("x"));
  private static final String NOON = "2026-03-02T12:00:00Z";

  static Stream<Arguments> messages() {
    return Stream.of(
        arguments(
            "edge",
            MessageSerde.edge(),
            EdgeChange.remove("ann", "Zoë"),
            "{'op':'remove','u':'ann','v':'Zoë'}"),
        arguments(
            "control",
            MessageSerde.command(),
            new Command(null, null, null, false),
            "{'command':'cluster','fresh':false}"),
        arguments(
            "control",
            MessageSerde.command(),
            new Command("n7", Method.REFINED, Effort.HIGH, true),
            "{'command':'cluster','id':'n7','method':'refined','effort':'high','fresh':true}"),
        arguments(
            "edge",
            MessageSerde.edge(),
            EdgeChange.add("a", "b", 0.25),
            "{'op':'add','u':'a','v':'b','score':0.25}"),
        arguments(
            "control",
            MessageSerde.command(),
            new Command(null, null, null, false, 0.4, 0.1, "a,b"),
            "{'command':'cluster','fresh':false,'threshold':0.4,'missing':0.1,'distinctSources':'a,b'}"),
        arguments(
            "rule",
            MessageSerde.rule(),
            Rule.different("ann", "bob").withNote("Twins"),
            "{'type':'different','u':'ann','v':'bob','note':'Twins'}"),
        arguments(
            "label",
            MessageSerde.label(),
            new Label("ann", "c81", "c17", "n7"),
            "{'vertex':'ann','cluster':'c81','previous':'c17','run':'n7'}"),
        arguments(
            "label",
            MessageSerde.label(),
            new Label("ann", "c81", null, "n7"),
            "{'vertex':'ann','cluster':'c81','run':'n7'}"),
        arguments(
            "event",
            MessageSerde.event(),
            new ClusterEvent("n7", ClusterEvent.Type.MERGED, "c81", List.of("c17", "c81"), 5),
            "{'run':'n7','type':'merged','cluster':'c81','from':['c17','c81'],'size':5}"),
        arguments(
            "reject",
            MessageSerde.reject(),
            Reject.of("why", "g.edges", 1, 9, new byte[] {'{'}),
            "{'reason':'why','topic':'g.edges','partition':1,'offset':9,'value':'ew==','truncated':false}"),
        arguments(
            "reject",
            MessageSerde.reject(),
            Reject.of("why", "g.edges", 1, 9, null),
            "{'reason':'why','topic':'g.edges','partition':1,'offset':9,'truncated':false}"));
  }

  static Stream<Arguments> summaries() {
    return Stream.of(
        arguments(
            "summary",
            MessageSerde.summary(),
            new Summary(
                "n7",
                Summary.Status.SUCCEEDED,
                null,
                Method.REFINED,
                Effort.LOW,
                NOON,
                8,
                12,
                3,
                2,
                COST,
                7,
                1,
                400,
                ANOMALIES,
                Map.of(0, 14L),
                MILLIS),
            """
            {'id':'n7','status':'succeeded','method':'refined','effort':'low',\
            'finishedAt':'2026-03-02T12:00:00Z','vertices':8,'edges':12,'clusters':3,\
            'labelsChanged':2,'cost':{'value':6,'exact':false,'margin':1,'pivot':9,'lowerBound':5},\
            'interestingVertices':7,'sketchedVertices':1,'stateBytes':400,\
            'anomalies':{'repeatedEdges':1,'negativeEdges':2,'unrecoveredVertices':3,\
            'fingerprintCollisions':4,'rejectedRecords':5,'selfLoops':6,\
            'unmatchedRemovals':7,'unkeyedRecords':8,'examples':['x']},\
            'offsets':{'0':14},'millis':{'wait':1,'gather':2,'solve':3,'publish':4,'total':10}}\
            """),
        arguments(
            "summary",
            MessageSerde.summary(),
            new Summary(
                "n7",
                Summary.Status.FAILED,
                "why",
                Method.PIVOT,
                null,
                NOON,
                0,
                0,
                0,
                0,
                null,
                0,
                0,
                0,
                null,
                null,
                MILLIS),
            """
            {'id':'n7','status':'failed','error':'why','method':'pivot',\
            'finishedAt':'2026-03-02T12:00:00Z','vertices':0,'edges':0,'clusters':0,\
            'labelsChanged':0,'interestingVertices':0,'sketchedVertices':0,'stateBytes':0,\
            'millis':{'wait':1,'gather':2,'solve':3,'publish':4,'total':10}}\
            """));
  }

  static Stream<Arguments> summaryWithPricesSourcesAndRules() {
    return Stream.of(
        arguments(
            "summary",
            MessageSerde.summary(),
            new Summary(
                "n8",
                Summary.Status.SUCCEEDED,
                null,
                Method.PIVOT,
                null,
                NOON,
                8,
                12,
                3,
                2,
                COST,
                7,
                1,
                400,
                ANOMALIES,
                Map.of(0, 14L),
                MILLIS,
                new Summary.Objective(0.5, 0.01, 2.5, false, 0.25, 2),
                "all",
                new Summary.Rules(2, 1, List.of("y"), 3L)),
            """
            {'id':'n8','status':'succeeded','method':'pivot',\
            'finishedAt':'2026-03-02T12:00:00Z','vertices':8,'edges':12,'clusters':3,\
            'labelsChanged':2,'cost':{'value':6,'exact':false,'margin':1,'pivot':9,'lowerBound':5},\
            'interestingVertices':7,'sketchedVertices':1,'stateBytes':400,\
            'anomalies':{'repeatedEdges':1,'negativeEdges':2,'unrecoveredVertices':3,\
            'fingerprintCollisions':4,'rejectedRecords':5,'selfLoops':6,\
            'unmatchedRemovals':7,'unkeyedRecords':8,'examples':['x']},\
            'offsets':{'0':14},'millis':{'wait':1,'gather':2,'solve':3,'publish':4,'total':10},\
            'objective':{'threshold':0.5,'missing':0.01,'value':2.5,'exact':false,'margin':0.25,\
            'lowerBound':2.0},'distinctSources':'all',\
            'rules':{'applied':2,'setAside':1,'examples':['y'],'offset':3}}\
            """));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"messages", "summaries", "summaryWithPricesSourcesAndRules"})
  <T> void aMessageIsWrittenAsItsSchemaSaysAndReadBack(
      String name, Serde<T> serde, T message, String expected) throws IOException {
    byte[] written = serde.serializer().serialize("topic", message);

    assertThat(written).asString(UTF_8).isEqualTo(expected.replace('\'', '"'));
    assertThat(schema(name).validate(new String(written, UTF_8), InputFormat.JSON)).isEmpty();
    assertDescribed(new ObjectMapper().readTree(written), schema(name).getSchemaNode());
    assertThat(serde.deserializer().deserialize("topic", written)).isEqualTo(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"edge", "control", "rule", "label", "event", "summary", "reject"})
  void aSchemaIsWellFormedAndAcceptsItsExamples(String name) {
    Schema meta =
        REGISTRY.getSchema(SchemaLocation.of(SpecificationVersion.DRAFT_2020_12.getDialectId()));
    Schema schema = schema(name);

    assertThat(meta.validate(schema.getSchemaNode())).isEmpty();
    assertThat(schema.getSchemaNode().get("examples"))
        .isNotEmpty()
        .allSatisfy(example -> assertThat(schema.validate(example)).isEmpty());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      edge    | {'u':'ann'}
      edge    | {'u':'','v':'bob'}
      edge    | {'u':1.5,'v':'bob'}
      edge    | {'op':'toggle','u':'ann','v':'bob'}
      control | {'id':'n7'}
      control | {'command':'cluster','effort':'max'}
      rule    | {'type':'alike','u':'ann','v':'bob'}
      label   | {'vertex':'ann','run':'n7'}
      event   | {'run':'n7','type':'grew','cluster':'c1','from':[],'size':1}
      reject  | {'reason':'why','topic':'t','partition':0,'offset':-1}
      summary | {'id':'n7','status':'succeeded'}
      """)
  void aSchemaRefusesWhatIsNoSuchMessage(String name, String json) {
    assertThat(schema(name).validate(json.replace('\'', '"'), InputFormat.JSON)).isNotEmpty();
  }

  @Test
  void anEdgeIsAnAdditionByDefaultAndMayHaveNumbersAndOtherFields() {
    byte[] json = "{\"u\":42,\"v\":123456789012345678901234567890,\"w\":[1]}".getBytes(UTF_8);

    assertThat(MessageSerde.edge().deserializer().deserialize("topic", json))
        .isEqualTo(EdgeChange.add("42", "123456789012345678901234567890"));
  }

  @ParameterizedTest
  @CsvSource({"true,REMOVE", "\"true\",REMOVE", "false,ADD", "\"\",ADD", "null,ADD"})
  void anEdgeThatIsMarkedAsDeletedIsARemoval(String deleted, Operation op) {
    byte[] json = ("{\"u\":1,\"v\":2,\"__deleted\":" + deleted + "}").getBytes(UTF_8);

    assertThat(MessageSerde.edge().deserializer().deserialize("topic", json))
        .isEqualTo(new EdgeChange(op, "1", "2"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"[\"crm\",\"shop\"]|crm,shop", "[]|''", "\"\"|''", "\"all\"|all"})
  void aCommandsSourcesAreNamesInAnArrayOrBetweenCommas(String sources, String names) {
    byte[] json = ("{\"command\":\"cluster\",\"distinctSources\":" + sources + "}").getBytes(UTF_8);

    assertThat(MessageSerde.command().deserializer().deserialize("topic", json).distinctSources())
        .isEqualTo(names);
  }

  @Test
  void aRulesDefaultIdTellsItsTypeAndPairAndNothingElse() {
    assertThat(Rule.same("b", "a").withNote("x").defaultId())
        .isEqualTo(Rule.same("a", "b").defaultId())
        .matches("same-[0-9a-f]{16}");
    assertThat(
            Stream.of(Rule.same("a", "bc"), Rule.same("ab", "c"), Rule.different("a", "bc"))
                .map(Rule::defaultId))
        .doesNotHaveDuplicates();
  }

  @Test
  void aTombstonePassesThrough() {
    assertThat(MessageSerde.label().serializer().serialize("topic", null)).isNull();
    assertThat(MessageSerde.label().deserializer().deserialize("topic", null)).isNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "null", "{", "{\"u\":1}", "{\"u\":\"\",\"v\":2}", "{\"u\":1,\"v\":2}{}"})
  void otherBytesFailAsKafkaExpects(String json) {
    assertThatThrownBy(
            () -> MessageSerde.edge().deserializer().deserialize("topic", json.getBytes(UTF_8)))
        .isInstanceOf(SerializationException.class)
        .hasMessageStartingWith("Not a");
  }

  @Test
  void anOversizedValueIsCutShortInItsReject() {
    Reject reject = Reject.of("why", "topic", 0, 0, new byte[Reject.VALUE_BYTES + 1]);

    assertThat(reject.truncated()).isTrue();
    assertThat(reject.value()).asBase64Decoded().hasSize(Reject.VALUE_BYTES);
  }

  @Test
  void anIdIsMeasuredInBytes() {
    assertThat(EdgeChange.add("é".repeat(512), "😀".repeat(256)).u()).hasSize(512);
    assertThatThrownBy(() -> EdgeChange.add("é".repeat(512) + "e", "b"))
        .hasMessage("\"u\" is over the limit of 1,024 bytes");
    assertThatThrownBy(() -> EdgeChange.add("a", "\ud83d")).hasMessageContaining("surrogate");
  }

  /** The schemas allow unknown fields, so validation alone would miss one that they leave out. */
  private static void assertDescribed(JsonNode message, JsonNode schema) {
    if (schema.has("properties")) {
      for (Map.Entry<String, JsonNode> field : message.properties()) {
        assertThat(schema.get("properties").has(field.getKey())).as(field.getKey()).isTrue();
        assertDescribed(field.getValue(), schema.get("properties").get(field.getKey()));
      }
    }
  }

  private static Schema schema(String name) {
    return REGISTRY.getSchema(Json.class.getResourceAsStream(name + ".schema.json"));
  }
}
