package io.pivotstream.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The scanner may decline anything, but what it takes it must read as Jackson does. */
class PlainMessageScannerTest {
  private static final List<String> IDS =
      List.of(
          "0",
          "7",
          "-12",
          "98765432109876543210",
          "\"a\"",
          "\"op\"",
          "\"Zoë 😀 語\"",
          "\"a, b: {c}\"",
          "\"58ac539b9184903f5c5819e8\"");
  private static final List<String> SCALARS =
      List.of("true", "false", "null", "0.5", "-1E+3", "2e7", "\"\"", "\"remove\"");
  private static final byte[] SYNTAX = "{}[]\":,\\ \t\n-+.0159eEuvopn".getBytes(UTF_8);

  private static final List<String> SCORES =
      List.of("0", "1", "1.0", "0.5", "9.5E-1", "0.99999999999999989", "1e-320", "-0.0");
  private static final List<ScorePolicy> POLICIES =
      List.of(
          ScorePolicy.IGNORE, new ScorePolicy(true, null, null), new ScorePolicy(false, 3.0, null));

  @Property(seed = "1", tries = 500)
  void takesEveryPlainMessage(@ForAll Random random) throws MalformedException {
    assertThat(agrees(plainMessage(random))).isTrue();
  }

  @Property(seed = "2", tries = 500)
  void agreesWithJacksonOnDamagedMessages(@ForAll Random random) throws MalformedException {
    byte[] message = plainMessage(random);
    for (int i = 0; i < 200; i++) {
      byte[] damaged = damage(message, random);
      agrees(random.nextBoolean() ? damaged : damage(damaged, random));
    }
  }

  @Example
  void agreesOnEveryPairOfBytesAtTheStartOfACharacter() throws MalformedException {
    int taken = 0;
    for (int tail = 0; tail <= 2; tail++) {
      byte[] json = ("{\"v\":1,\"u\":\"" + "x".repeat(2 + tail) + "\"}").getBytes(UTF_8);
      Arrays.fill(json, 14, 14 + tail, (byte) 0x80);
      for (int pair = 0x8000; pair <= 0xFFFF; pair++) {
        json[12] = (byte) (pair >> 8);
        json[13] = (byte) pair;
        taken += agrees(json) ? 1 : 0;
      }
    }
    // Unicode's characters of two bytes, and those of three and four bytes that end in 0x80s.
    assertThat(taken).isEqualTo(1_920 + 61_440 / 64 + 1_048_576 / 4_096);
  }

  @Example
  void allocatesNothing() throws MalformedException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    EdgeParser parser = EdgeParser.json();
    byte[] json =
        "{\"op\": \"remove\", \"u\": \"Zoë\", \"v\": 1234567, \"w\": 0.5}".getBytes(UTF_8);
    ChangeSink sink = (remove, u, uOffset, uLength, v, vOffset, vLength, score) -> {};
    parser.parse(json, sink);
    int messages = 200_000;

    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < messages; i++) {
      parser.parse(json, sink);
    }

    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(messages);
  }

  /** Returns whether the scanner took the message, having checked its answer if so. */
  static boolean agrees(byte[] json) throws MalformedException {
    boolean takenUnderAll = true;
    for (ScorePolicy scores : POLICIES) {
      takenUnderAll &= agrees(scores, json);
    }
    return takenUnderAll;
  }

  private static boolean agrees(ScorePolicy scores, byte[] json) throws MalformedException {
    PlainMessageScanner scanner =
        new PlainMessageScanner(InputSettings.PLAIN, scores.readsScores() ? scores : null);
    RecordingSink scanned = new RecordingSink();
    RecordingSink expected = new RecordingSink();
    boolean taken = scanner.scan(json, 0, Integer.MAX_VALUE, scanned);
    if (taken) {
      EdgeParser.json(scores).parseInFull(json, expected);
    }
    assertThat(scanned.changes).isEqualTo(expected.changes);
    return taken;
  }

  /** One in four is an array. */
  private static byte[] plainMessage(Random random) {
    if (random.nextInt(4) > 0) {
      return plainObject(random).getBytes(UTF_8);
    }
    return Stream.generate(() -> plainObject(random))
        .limit(1 + random.nextInt(3))
        .collect(Collectors.joining(",", " [", "] "))
        .getBytes(UTF_8);
  }

  private static String plainObject(Random random) {
    List<List<String>> fields = new ArrayList<>();
    fields.add(List.of("u", pick(IDS, random)));
    fields.add(List.of("v", pick(IDS, random)));
    if (random.nextInt(4) > 0) {
      fields.add(List.of("op", random.nextBoolean() ? "\"add\"" : "\"remove\""));
    }
    if (random.nextBoolean()) {
      fields.add(List.of("score", pick(SCORES, random)));
    }
    while (random.nextInt(3) == 0) {
      fields.add(
          List.of(
              pick(List.of("", "w", "uu", "o", "ops", "scores", "é"), random),
              pick(SCALARS, random)));
    }
    Collections.shuffle(fields, random);
    String object =
        fields.stream()
            .map(field -> pad('"' + field.get(0) + '"', random) + ":" + pad(field.get(1), random))
            .collect(Collectors.joining(",", "{", "}"));
    return pad(object, random);
  }

  /** Replaces up to two bytes with up to one, which cuts, inserts or changes. */
  private static byte[] damage(byte[] json, Random random) {
    int at = random.nextInt(json.length + 1);
    int cut = Math.min(random.nextInt(3), json.length - at);
    int added = random.nextInt(4) > 0 ? 1 : 0;
    byte[] damaged = Arrays.copyOf(json, json.length - cut + added);
    System.arraycopy(json, at + cut, damaged, at + added, json.length - at - cut);
    if (added == 1) {
      damaged[at] =
          random.nextBoolean() ? SYNTAX[random.nextInt(SYNTAX.length)] : (byte) random.nextInt();
    }
    return damaged;
  }

  private static String pad(String token, Random random) {
    List<String> spaces = List.of("", "", "", " ", "\t", "\r\n  ");
    return pick(spaces, random) + token + pick(spaces, random);
  }

  private static String pick(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
