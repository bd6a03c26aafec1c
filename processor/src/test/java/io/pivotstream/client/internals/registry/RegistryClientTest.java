package io.pivotstream.client.internals.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.testing.FakeRegistry;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.HashMap;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegistryClientTest {
  private static final String PASSWORD = "changeit";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ''     | basic.auth.credentials.source=USER_INFO,basic.auth.user.info=a:b | Basic YTpi
      ''     | schema.registry.basic.auth.user.info=a:b                         | Basic YTpi
      a:%62@ | basic.auth.credentials.source=URL                                | Basic YTpi
      ''     | bearer.auth.credentials.source=STATIC_TOKEN,bearer.auth.token=t  | Bearer t
      ''     | basic.auth.credentials.source=SASL_INHERIT,sasl.jaas.config=M required username="a" password="b"; | Basic YTpi
      """)
  void credentialsHaveConfluentsNames(String userInfo, String settings, String header)
      throws Exception {
    try (FakeRegistry registry = new FakeRegistry()) {
      client(registry.url().replace("//", "//" + userInfo), settings.split(",")).schema(1);

      assertThat(registry.lastHeaders.getFirst("Authorization")).isEqualTo(header);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a:secret@localhost:8081 | a=b                                          | must be a URL
      http://localhost        | basic.auth.credentials.source=USER_INFO      | Add basic.auth.user.info
      http://localhost        | bearer.auth.credentials.source=OAUTHBEARER   | Use STATIC_TOKEN
      https://localhost       | schema.registry.ssl.truststore.location=none | schema.registry.ssl
      """)
  void settingsThatCannotWorkAreRefused(String url, String setting, String said) {
    assertThatThrownBy(() -> client(url, setting))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining(said)
        .hasMessageNotContaining("secret");
  }

  @Test
  void theNextAddressIsTriedAndNoMessageShowsAPassword() throws Exception {
    try (FakeRegistry second = new FakeRegistry()) {
      FakeRegistry first = new FakeRegistry();
      first.close();
      String down = first.url().replace("//", "//a:secret@");
      second.put("/api/subjects/t-value/versions", "{'id':5}");

      assertThat(client(down + "," + second.url() + "/api/").idOf("t-value", "{}")).isEqualTo(5);
      assertThatThrownBy(() -> client(down).schema(1))
          .hasMessageContaining(first.url() + " does not answer")
          .hasMessageNotContaining("secret");
      assertThatThrownBy(
              () -> client(second.url(), "auto.register.schemas=false").idOf("t-value", "{}"))
          .hasMessageContaining("Register it");
      assertThat(second.paths).last().isEqualTo("/subjects/t-value");
    }
  }

  @Test
  void tlsUsesTheStoresThatTheSettingsName(@TempDir Path directory) throws Exception {
    Path store = directory.resolve("store.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    Process generating =
        new ProcessBuilder(
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=registry",
                "-ext",
                "san=ip:127.0.0.1",
                "-storepass",
                PASSWORD,
                "-keystore",
                store.toString())
            .start();
    assertThat(generating.waitFor()).as("keytool's exit code").isZero();
    try (FakeRegistry registry = new FakeRegistry(requiringCertificates(store))) {
      String url = registry.url().replace("http", "https");
      registry.put("/schemas/ids/1", "{'schema':'found'}");
      String ssl = "schema.registry.ssl.";

      assertThatThrownBy(() -> client(url).schema(1)).hasMessageContaining("TLS handshake");
      assertThat(
              client(
                      url,
                      ssl + "truststore.location=" + store,
                      ssl + "truststore.password=" + PASSWORD,
                      ssl + "keystore.location=" + store,
                      ssl + "keystore.password=" + PASSWORD)
                  .schema(1)
                  .schema())
          .isEqualTo("found");
    }
  }

  private static HttpsServer requiringCertificates(Path file) throws Exception {
    KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, PASSWORD.toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    HttpsServer server = HttpsServer.create();
    server.setHttpsConfigurator(
        new HttpsConfigurator(context) {
          @Override
          public void configure(HttpsParameters parameters) {
            SSLParameters mutual = context.getDefaultSSLParameters();
            mutual.setNeedClientAuth(true);
            parameters.setSSLParameters(mutual);
          }
        });
    return server;
  }

  private static RegistryClient client(String url, String... settings) {
    Map<String, String> properties = new HashMap<>(Map.of("bootstrap.servers", "127.0.0.1:1"));
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      properties.put(parts[0], parts[1]);
    }
    return new RegistryClient(url, KafkaSettings.of(properties));
  }
}
