package io.pivotstream.sketch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VarintsTest {
  @ParameterizedTest
  @CsvSource({"0, 00", "127, 7f", "128, 8001", "300, ac02", "-1, ffffffffffffffffff01"})
  void unsignedNumbersKeepTheirSpelling(long value, String hex) {
    ByteBuffer out = ByteBuffer.allocate(Varints.size(value));
    Varints.put(out, value);

    assertThat(HexFormat.of().formatHex(out.array())).isEqualTo(hex);
    assertThat(Varints.get(buffer(hex))).isEqualTo(value);
  }

  @Test
  void signedNumbersOfEveryLengthAreZigzaggedInBase128() {
    for (int bits = 0; bits < 64; bits++) {
      long power = 1L << bits;
      for (long value : new long[] {power - 1, power, -power, -power - 1}) {
        ByteBuffer expected = ByteBuffer.allocate(10);
        BigInteger rest = BigInteger.valueOf(value).abs().shiftLeft(1);
        rest = value < 0 ? rest.subtract(BigInteger.ONE) : rest;
        for (; rest.bitLength() > 7; rest = rest.shiftRight(7)) {
          expected.put(rest.setBit(7).byteValue());
        }
        expected.put(rest.byteValue());
        ByteBuffer actual = ByteBuffer.allocate(Varints.sizeSigned(value));
        Varints.putSigned(actual, value);

        assertThat(actual.rewind()).isEqualTo(expected.flip());
        assertThat(Varints.getSigned(actual)).isEqualTo(value);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"8000", "ff8000", "ffffffffffffffffff02", "ffffffffffffffffff8101"})
  void paddedAndOverlongNumbersAreRefused(String hex) {
    assertThatIllegalArgumentException().isThrownBy(() -> Varints.get(buffer(hex)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "80", "ffff"})
  void aNumberThatEndsEarlyIsRefused(String hex) {
    assertThatExceptionOfType(BufferUnderflowException.class)
        .isThrownBy(() -> Varints.get(buffer(hex)));
  }

  private static ByteBuffer buffer(String hex) {
    return ByteBuffer.wrap(HexFormat.of().parseHex(hex));
  }
}
