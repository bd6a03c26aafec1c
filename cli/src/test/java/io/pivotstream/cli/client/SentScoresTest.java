package io.pivotstream.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.cli.options.ScoreOptions;
import io.pivotstream.files.GraphFile;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.ScoreUse;
import io.pivotstream.input.ScorePolicy;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import org.junit.jupiter.api.Test;

class SentScoresTest {
  @Test
  void aGraphWithAMinimumUnderZeroIsSentTheRowsThatItAdmits() {
    ScoreUse use = SentScores.of(new ScoreOptions(), new ScorePolicy(false, -2.0, null)).use();
    InputStream weights = new ByteArrayInputStream("u,v,match_weight\na,b,-1\n".getBytes(UTF_8));

    GraphFile sent = GraphFile.read("g", weights, ReadOptions.DEFAULT.withScoreUse(use));

    assertThat(sent.size()).isOne();
    assertThat(sent.score(0)).isEqualTo(-1);
  }
}
