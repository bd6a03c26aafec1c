package io.pivotstream.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.cli.options.ScoreOptions;
import io.pivotstream.files.GraphFile;
import io.pivotstream.files.ReadOptions;
import io.pivotstream.files.ScoreUse;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.input.ScoreRange;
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

  @Test
  void aConvertedScoreMeetsTheMinimumThatItEquals() {
    ScorePolicy percent = new ScorePolicy(true, 57.0, new ScoreRange(0, 100));

    assertThat(SentScores.of(onScale(0, 1), percent).convert(0.57)).isEqualTo(57);
  }

  @Test
  void aGraphWhoseMinimumIsOnAnUnnamedScaleIsSentTheFilesOwnScores() {
    ScoreOptions percent = onScale(0, 100);

    assertThat(SentScores.of(percent, new ScorePolicy(false, 80.0, null)).convert(90))
        .isEqualTo(90);
    assertThat(SentScores.of(percent, new ScorePolicy(false, 0.8, null)).convert(90))
        .isEqualTo(0.9);
    assertThat(SentScores.of(percent, null).convert(90)).isEqualTo(0.9);
  }

  private static ScoreOptions onScale(double low, double high) {
    ScoreOptions options = new ScoreOptions();
    options.range = new ScoreRange(low, high);
    return options;
  }
}
