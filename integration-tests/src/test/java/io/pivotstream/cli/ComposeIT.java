package io.pivotstream.cli;

import static io.pivotstream.cli.InThisJvm.runWith;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.Tools;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/**
 * Starts the services of docker-compose.yml as plain processes. Each address in a service's network
 * becomes a loopback port and each volume a directory; every other setting is used as it stands.
 */
@Tag("slow")
class ComposeIT {
  private static final String TOKEN = "a-token-for-the-test";
  private static final List<String> INSTANCES = List.of("pivotstream-1", "pivotstream-2");
  private static final Pattern ADDRESS = Pattern.compile("([\\w.-]*):(\\d{4,5})");
  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  @TempDir Path temp;
  private final HttpClient http = HttpClient.newHttpClient();
  private final Map<String, Integer> ports = new HashMap<>();
  private final List<Launched> running = new ArrayList<>();
  private Map<String, Map<String, Object>> services;

  @AfterEach
  void stop() {
    running.forEach(Launched::close);
  }

  @Test
  void theServicesFormOneWorkingDeployment() throws Exception {
    Map<String, Map<String, Map<String, Object>>> compose =
        new Yaml().load(Files.readString(Path.of("../docker-compose.yml")));
    services = compose.get("services");
    assertThat(services).containsOnlyKeys("kafka", INSTANCES.get(0), INSTANCES.get(1));

    startKafka();
    INSTANCES.forEach(this::startInstance);
    await().atMost(TIMEOUT).ignoreExceptionsInstanceOf(IOException.class).until(this::allHealthy);

    Map<String, String> client =
        Map.of("PIVOTSTREAM_BOOTSTRAP_SERVERS", published("kafka"), "PIVOTSTREAM_TIMEOUT", "2m");
    Path edges = Files.writeString(temp.resolve("edges.txt"), "a b\nb c\na c\nx y\n");
    runWith(client, "send", edges).succeeded();
    runWith(client, "recluster").succeeded();
    assertThat(CsvLabels.clusters(runWith(client, "labels").out()))
        .containsExactlyInAnyOrder(List.of("a", "b", "c"), List.of("x", "y"));
    for (String instance : INSTANCES) {
      String url = "http://" + published(instance) + "/v1/vertices/a";
      assertThat(status(url, "another-token")).isEqualTo(401);
      await().atMost(TIMEOUT).until(() -> status(url, TOKEN) == 200);
    }
  }

  @Test
  void composeAcceptsTheFile() {
    Path file = Path.of("../docker-compose.yml").toAbsolutePath();
    Map<String, String> token = Map.of("PIVOTSTREAM_TOKEN", TOKEN);

    assertThat(
            Launched.run(temp, token, Tools.find("docker-compose"), "-f", file, "config")
                .succeeded()
                .out())
        .contains("PIVOTSTREAM_TOKEN: " + TOKEN);
  }

  /** As the image does: KAFKA_A_B is the property a.b, and the storage is formatted first. */
  private void startKafka() throws IOException {
    List<String> properties = new ArrayList<>();
    environment("kafka")
        .forEach(
            (name, value) -> {
              String property = name.substring("KAFKA_".length()).toLowerCase(Locale.ROOT);
              properties.add(property.replace('_', '.') + "=" + value);
            });
    Path file = Files.write(temp.resolve("server.properties"), properties);
    java("kafka.tools.StorageTool", "format", "-c", file, "--cluster-id=" + Uuid.randomUuid())
        .awaitExit()
        .succeeded();
    java("kafka.Kafka", file);
    KafkaSettings kafka = KafkaSettings.of(published("kafka"));
    await().atMost(TIMEOUT).ignoreExceptions().untilAsserted(() -> kafka.connect().close());
  }

  private void startInstance(String service) {
    List<Object> command = new ArrayList<>(List.of(Launched.PIVOTSTREAM));
    command.addAll(list(service, "command"));
    running.add(Launched.start(temp, environment(service), command.toArray()));
  }

  private Launched java(Object... mainAndArguments) {
    String classPath = System.getProperty("java.class.path");
    List<Object> command =
        new ArrayList<>(List.of(Launched.JAVA, "-XX:TieredStopAtLevel=1", "-cp", classPath));
    command.add("-Djava.io.tmpdir=" + temp);
    command.addAll(List.of(mainAndArguments));
    Launched launched = Launched.start(temp, Map.of(), command.toArray());
    running.add(launched);
    return launched;
  }

  private boolean allHealthy() throws Exception {
    for (String instance : INSTANCES) {
      List<?> probe = (List<?>) ((Map<?, ?>) services.get(instance).get("healthcheck")).get("test");
      if (status(onLoopback(instance, (String) probe.get(probe.size() - 1)), null) != 200) {
        return false;
      }
    }
    return true;
  }

  private Map<String, String> environment(String service) {
    String mount = list(service, "volumes").get(0).split(":")[1];
    Map<String, String> environment = new HashMap<>();
    ((Map<?, ?>) services.get(service).get("environment"))
        .forEach(
            (name, value) ->
                environment.put(
                    (String) name,
                    onLoopback(service, (String) value)
                        .replace(mount, temp.resolve(service).toString())
                        .replace("${PIVOTSTREAM_TOKEN}", TOKEN)));
    assertThat(environment)
        .as("data on the volume")
        .containsValue(temp.resolve(service).toString());
    return environment;
  }

  /** Where the host would reach a service, going by its published port. */
  private String published(String service) {
    return onLoopback(service, ":" + list(service, "ports").get(0).split(":")[2]);
  }

  private String onLoopback(String service, String text) {
    return ADDRESS
        .matcher(text)
        .replaceAll(
            address -> {
              boolean own = List.of("", "0.0.0.0", "127.0.0.1").contains(address.group(1));
              String owner = own ? service : address.group(1);
              assertThat(services).containsKey(owner);
              String key = owner + ":" + address.group(2);
              return "127.0.0.1:" + ports.computeIfAbsent(key, unused -> Launched.freePort());
            });
  }

  private List<String> list(String service, String key) {
    return ((List<?>) services.get(service).get(key)).stream().map(String::valueOf).toList();
  }

  private int status(String url, String token) throws Exception {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url)).timeout(TIMEOUT);
    if (token != null) {
      request.header("Authorization", "Bearer " + token);
    }
    return http.send(request.build(), HttpResponse.BodyHandlers.discarding()).statusCode();
  }
}
