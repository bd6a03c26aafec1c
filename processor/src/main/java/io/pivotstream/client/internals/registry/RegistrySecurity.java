package io.pivotstream.client.internals.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.KafkaFailures;
import java.net.HttpURLConnection;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** Credentials and TLS for a registry, from the properties that Confluent's clients take. */
final class RegistrySecurity {
  private static final String PREFIX = "schema.registry.";

  private final Map<String, Object> properties;
  private final Map<String, String> headers = new LinkedHashMap<>();
  private final @Nullable SSLSocketFactory sockets;

  /** Throws {@link RefusedException} if the properties cannot be used. */
  static RegistrySecurity of(RegistryUrls urls, Map<String, Object> properties) {
    return new RegistrySecurity(urls, properties);
  }

  private RegistrySecurity(RegistryUrls urls, Map<String, Object> properties) {
    this.properties = properties;
    String token = bearerToken();
    String userInfo = userInfo(urls);
    if (token != null) {
      header("Authorization", "Bearer " + token);
    } else if (userInfo != null) {
      header(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8)));
    }
    header("target-sr-cluster", setting("bearer.auth.logical.cluster"));
    header("Confluent-Identity-Pool-Id", setting("bearer.auth.identity.pool.id"));
    this.sockets = sockets();
  }

  void applyTo(HttpURLConnection connection) {
    headers.forEach(connection::setRequestProperty);
    if (connection instanceof HttpsURLConnection secure) {
      if (sockets != null) {
        secure.setSSLSocketFactory(sockets);
      }
      if (""
          .equals(
              properties.get(PREFIX + SslConfigs.SSL_ENDPOINT_IDENTIFICATION_ALGORITHM_CONFIG))) {
        secure.setHostnameVerifier((host, session) -> true);
      }
    }
  }

  private void header(String name, @Nullable String value) {
    if (value != null && !value.matches("[\\x20-\\x7e]+")) {
      throw new RefusedException(
          "A bearer.auth setting goes in an HTTP header, so it must be ASCII on one line. Check"
              + " --kafka-config.");
    }
    if (value != null) {
      headers.put(name, value);
    }
  }

  private @Nullable String bearerToken() {
    String source = setting("bearer.auth.credentials.source");
    if (source == null) {
      return setting("bearer.auth.token");
    }
    if (!source.equals("STATIC_TOKEN")) {
      throw unsupported("bearer.auth.credentials.source", source, "STATIC_TOKEN");
    }
    return required("bearer.auth.token", source);
  }

  private @Nullable String userInfo(RegistryUrls urls) {
    String source = setting("basic.auth.credentials.source");
    if (source == null) {
      return urls.userInfo() == null ? setting("basic.auth.user.info") : urls.userInfo();
    }
    return switch (source) {
      case "URL" -> urls.userInfo();
      case "USER_INFO" -> required("basic.auth.user.info", source);
      case "SASL_INHERIT" -> saslUser();
      default ->
          throw unsupported(
              "basic.auth.credentials.source", source, "USER_INFO, URL or SASL_INHERIT");
    };
  }

  private String saslUser() {
    Password login = new Password(required("sasl.jaas.config", "SASL_INHERIT"));
    try {
      Map<String, ?> options =
          JaasContext.loadClientContext(Map.of("sasl.jaas.config", login))
              .configurationEntries()
              .get(0)
              .getOptions();
      return options.get("username") + ":" + options.get("password");
    } catch (KafkaException | IllegalArgumentException e) {
      throw new RefusedException("Cannot read sasl.jaas.config. Check --kafka-config.", e);
    }
  }

  /** Null for the JVM's own. Kafka's loader reads the stores, so PEM works too. */
  private @Nullable SSLSocketFactory sockets() {
    Map<String, Object> tls = new HashMap<>();
    properties.forEach(
        (name, value) -> {
          if (name.startsWith(PREFIX + "ssl.")) {
            tls.put(name.substring(PREFIX.length()), value);
          }
        });
    if (tls.isEmpty()) {
      return null;
    }
    try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
      factory.configure(new ConfigDef().withClientSslSupport().parse(tls));
      return factory.sslContext().getSocketFactory();
    } catch (KafkaException e) {
      throw new RefusedException(
          "Cannot use the schema.registry.ssl settings: "
              + KafkaFailures.sentence(KafkaFailures.rootOf(e))
              + " Check --kafka-config.",
          e);
    }
  }

  private String required(String name, String source) {
    String value = setting(name);
    if (value == null) {
      throw new RefusedException(
          "The registry's credentials source is %s. Add %s to --kafka-config."
              .formatted(source, name));
    }
    return value;
  }

  /** Confluent's clients take each name with the prefix or without. */
  private @Nullable String setting(String name) {
    Object value = properties.getOrDefault(PREFIX + name, properties.get(name));
    String text = value instanceof Password secret ? secret.value() : String.valueOf(value);
    return value == null || text.isBlank() ? null : text.strip();
  }

  private static RefusedException unsupported(String name, String value, String choices) {
    return new RefusedException(
        "%s is %s in --kafka-config. Use %s.".formatted(name, value, choices));
  }
}
