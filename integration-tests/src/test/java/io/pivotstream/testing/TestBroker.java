package io.pivotstream.testing;

import static java.util.stream.Collectors.joining;

import io.pivotstream.cli.broker.EmbeddedBroker;
import io.pivotstream.client.KafkaSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.utils.Utils;

/** One real broker for all the tests in a JVM. Tests keep apart by taking a {@link #newGraph}. */
public final class TestBroker {
  private static TestBroker shared;

  private final EmbeddedBroker broker;
  private final AtomicInteger graphs = new AtomicInteger();

  private TestBroker() throws IOException {
    Path directory = Files.createTempDirectory("pivotstream-test-broker");
    broker = EmbeddedBroker.start(directory, 0, Map.of("log.cleaner.backoff.ms", "200"));
    Runtime.getRuntime().addShutdownHook(new Thread(() -> discard(directory)));
  }

  public static synchronized TestBroker shared() {
    if (shared == null) {
      try {
        shared = new TestBroker();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return shared;
  }

  /** Properties for an {@link EmbeddedBroker} that lets only these users in, by SASL/PLAIN. */
  public static Map<String, String> requiringSasl(Map<String, String> passwords) {
    String users =
        passwords.entrySet().stream()
            .map(user -> "user_%s=\"%s\"".formatted(user.getKey(), user.getValue()))
            .collect(joining(" "));
    return Map.of(
        "listener.security.protocol.map",
        "CLIENT:SASL_PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT",
        "sasl.enabled.mechanisms",
        "PLAIN",
        "listener.name.client.plain.sasl.jaas.config",
        plainLogin(users));
  }

  /**
   * Properties for an {@link EmbeddedBroker} that lets these users in, by SASL/PLAIN, and holds all
   * but "admin" to ACLs.
   */
  public static Map<String, String> requiringAcls(Map<String, String> passwords) {
    Map<String, String> properties = new HashMap<>(requiringSasl(passwords));
    properties.put(
        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    // The broker talks to itself without signing in.
    properties.put("super.users", "User:admin;User:ANONYMOUS");
    return properties;
  }

  /** Client properties that sign in to a broker started with {@link #requiringSasl}. */
  public static Map<String, String> signingIn(EmbeddedBroker broker, String user, String password) {
    return Map.of(
        "bootstrap.servers",
        broker.bootstrapServers(),
        "security.protocol",
        "SASL_PLAINTEXT",
        "sasl.mechanism",
        "PLAIN",
        "sasl.jaas.config",
        plainLogin("username=\"%s\" password=\"%s\"".formatted(user, password)));
  }

  public String bootstrapServers() {
    return broker.bootstrapServers();
  }

  public KafkaSettings kafka() {
    return broker.kafka();
  }

  /** A graph name that no other test has used. */
  public String newGraph() {
    return "graph-" + graphs.incrementAndGet();
  }

  private static String plainLogin(String options) {
    return "org.apache.kafka.common.security.plain.PlainLoginModule required " + options + ";";
  }

  private void discard(Path directory) {
    broker.close();
    try {
      Utils.delete(directory.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
