package io.pivotstream.cli.options;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.client.RefusedException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsFileTest {
  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsPropertiesAsNotepadSavesThem(Charset charset) throws IOException {
    String clean =
        """
        processing.guarantee=exactly_once_v2
        # Copied from C:\\users\\ann
        sasl.jaas.config=\\
          Module required \\
          password="pässwörd€";
        ssl.truststore.location=C:\\\\users\\\\trust.jks
        ssl.keystore.location=C:/users/key.jks
        """;
    Path file = write(("\uFEFF" + clean.replace("\n", " \t\r\n")).getBytes(charset));

    assertThat(SettingsFile.properties(file))
        .isEqualTo(
            Map.of(
                "processing.guarantee", "exactly_once_v2",
                "sasl.jaas.config", "Module required password=\"pässwörd€\";",
                "ssl.truststore.location", "C:\\users\\trust.jks",
                "ssl.keystore.location", "C:/users/key.jks"));
  }

  @Test
  void noBreakSpacesAroundANameOrAValueArePadding() throws IOException {
    Path file = write("\u00A0\u00A0security.protocol\u00A0=\u00A0SSL\u00A0".getBytes(UTF_8));

    assertThat(SettingsFile.properties(file)).isEqualTo(Map.of("security.protocol", "SSL"));
  }

  @Test
  void anEscapedSpaceDoesNotSwallowTheNextProperty() throws IOException {
    Path file = write("client.id=a\\ \nlinger.ms=5".getBytes(UTF_8));

    assertThat(SettingsFile.properties(file)).isEqualTo(Map.of("client.id", "a", "linger.ms", "5"));
  }

  @Test
  void readsWhateverJavaStores() throws IOException {
    Map<String, String> values =
        Map.of(
            "state.dir", "C:\\users\\Zoë\\état",
            "ssl.truststore.location", "\\\\server\\trust.jks",
            "ssl.key.password", "a:\\u \\",
            "ssl.keystore.key", "-----BEGIN\nun#=!\n-----END");
    Properties properties = new Properties();
    properties.putAll(values);
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    properties.store(stored, null);

    assertThat(SettingsFile.properties(write(stored.toByteArray()))).isEqualTo(values);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ssl.truststore.location=C:\\secret\\trust.jks",
        "ssl.truststore.location = secret\\trust.jks",
        "sasl.jaas.config=Module required keyTab=\"D:\\secret.keytab\";",
        "ssl.key.password=secret\\up"
      })
  void aBackslashThatWouldBeLostIsRefusedWithItsLine(String line) throws IOException {
    assertRefusedOnLine2(("acks=all\n" + line).getBytes(UTF_8), "Write it as \\\\");
  }

  @Test
  void anotherEncodingIsRefusedWithItsLine() throws IOException {
    String appended = new String("password=secret\r\n".getBytes(UTF_16LE), ISO_8859_1);

    assertRefusedOnLine2("acks=all\r\npassword=secretä".getBytes(ISO_8859_1), "not UTF-8");
    assertRefusedOnLine2(("acks=all\r\n" + appended).getBytes(ISO_8859_1), "not UTF-8");
  }

  private void assertRefusedOnLine2(byte[] content, String cause) throws IOException {
    Path file = write(content);
    assertThatThrownBy(() -> SettingsFile.properties(file))
        .isInstanceOf(RefusedException.class)
        .hasMessageStartingWith(file + ":2: ")
        .hasMessageContaining(cause)
        .hasMessageNotContaining("secret");
  }

  private Path write(byte[] content) throws IOException {
    return Files.write(temp.resolve("client.properties"), content);
  }
}
