package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import io.pivotstream.schemas.Operation;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads edge messages: the plain ones with {@link PlainMessageScanner}, the rest with Jackson. */
final class MessageParser implements EdgeParser {
  private final ScorePolicy scores;
  private final boolean wantsScores;
  private final PlainMessageScanner scanner;

  MessageParser(ScorePolicy scores, boolean wantsScores) {
    this.scores = scores;
    this.wantsScores = wantsScores;
    this.scanner = new PlainMessageScanner(wantsScores ? scores : null);
  }

  @Override
  public void parse(byte @Nullable [] value, ChangeSink sink) throws MalformedException {
    if (value == null || !scanner.scan(value, sink)) {
      parseInFull(value, sink);
    }
  }

  /** Defines what an edge message is. The scanner is only a short cut to the same answer. */
  void parseInFull(byte @Nullable [] value, ChangeSink sink) throws MalformedException {
    Fields fields = new Fields();
    StrictJson.readRecord(value, fields);
    byte[] u = StrictJson.required("u", fields.u).getBytes(UTF_8);
    byte[] v = StrictJson.required("v", fields.v).getBytes(UTF_8);
    sink.accept(
        fields.op == Operation.REMOVE,
        u,
        0,
        u.length,
        v,
        0,
        v.length,
        requireNonNullElse(fields.score, ScorePolicy.ABSENT));
  }

  private final class Fields implements StrictJson.FieldReader {
    private @Nullable Operation op;
    private @Nullable String u;
    private @Nullable String v;
    private @Nullable Double score;

    @Override
    public void read(String name, JsonParser json) throws IOException, MalformedException {
      switch (name) {
        case "op" -> {
          StrictJson.checkFirst(name, op);
          op = StrictJson.choice(name, Operation.values(), json);
        }
        case "u" -> {
          StrictJson.checkFirst(name, u);
          u = StrictJson.id(name, json);
        }
        case "v" -> {
          StrictJson.checkFirst(name, v);
          v = StrictJson.id(name, json);
        }
        case "score" -> readScore(name, json);
        default -> {}
      }
    }

    private void readScore(String name, JsonParser json) throws IOException, MalformedException {
      if (scores.readsScores()) {
        StrictJson.checkFirst(name, score);
        score = scores.read(name, json);
      } else if (wantsScores && json.currentToken().isNumeric()) {
        double given = Double.parseDouble(json.getText());
        score = Double.isFinite(given) ? given : null;
      }
    }
  }
}
