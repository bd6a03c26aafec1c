package io.pivotstream.client.internals.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.input.Excerpt;
import io.pivotstream.input.MalformedException;
import io.pivotstream.schemas.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * The few calls of Confluent's REST API that a graph needs. It tells "there is no such thing",
 * which only a registry's own error code says, from every other failure. Threads may share a
 * client.
 */
public final class RegistryClient {
  private static final int CONNECT_MILLIS = 3_000;
  private static final int READ_MILLIS = 10_000;
  private static final int MOST_BYTES = 2 << 20;
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

  /** No such subject, version or schema. */
  private static final List<Integer> NOT_FOUND = List.of(40401, 40402, 40403);

  /** A schema as the registry gives it. A field that it leaves out is null. */
  record Registered(
      @Nullable Integer id,
      @Nullable String schemaType,
      @Nullable String schema,
      @Nullable List<Reference> references) {}

  record Reference(String subject, int version) {}

  record Failure(@JsonProperty("error_code") int code, @Nullable String message) {}

  private final RegistryUrls urls;
  private final RegistrySecurity security;
  private final boolean registers;

  /** The address that answered last. */
  private volatile int preferred;

  /** Connects to nothing yet. */
  public RegistryClient(String url, KafkaSettings kafka) {
    this.urls = RegistryUrls.parse(url);
    Map<String, Object> properties = kafka.streams();
    this.security = RegistrySecurity.of(urls, properties);
    this.registers =
        !String.valueOf(properties.get("auto.register.schemas")).strip().equalsIgnoreCase("false");
  }

  /** Refuses an address, credentials or TLS settings that could not be used. */
  public static void checkSettings(String url, KafkaSettings kafka) {
    RegistrySecurity.of(RegistryUrls.parse(url), kafka.streams());
  }

  /**
   * The id of an Avro schema under a subject. It is registered there, unless {@code
   * auto.register.schemas} is false.
   */
  public int idOf(String subject, String schema) throws RegistryException {
    String path = "/subjects/" + encode(subject) + (registers ? "/versions" : "");
    Registered found;
    try {
      found = call(path, Json.write(Map.of("schema", schema)), Registered.class);
    } catch (MalformedException tooLarge) {
      found = null;
    }
    if (found == null || found.id() == null) {
      throw failure(
          "lacks pivotstream's schema under the subject \"%s\". Register it, or leave out auto.register.schemas=false."
              .formatted(subject));
    }
    return found.id();
  }

  /** Null if there is none. */
  @Nullable Registered schema(int id) throws RegistryException, MalformedException {
    return withText(call("/schemas/ids/" + id, null, Registered.class));
  }

  /** Null if there is none. One that was deleted softly is still there for its old records. */
  @Nullable Registered schema(Reference reference) throws RegistryException, MalformedException {
    String path = versionsOf(reference.subject()) + "/" + reference.version() + "?deleted=true";
    return withText(call(path, null, Registered.class));
  }

  List<String> subjects() throws RegistryException, MalformedException {
    return List.of(listed(call("/subjects?deleted=true", null, String[].class)));
  }

  List<Integer> versions(String subject) throws RegistryException, MalformedException {
    return List.of(listed(call(versionsOf(subject) + "?deleted=true", null, Integer[].class)));
  }

  /** {@code finding} completes "The schema registry at … ". */
  RegistryException failure(String finding) {
    return new RegistryException("The schema registry at " + urls + " " + finding);
  }

  private <T> T[] listed(T @Nullable [] list) throws RegistryException {
    if (list == null || Arrays.asList(list).contains(null)) {
      throw failure("does not list its schemas.");
    }
    return list;
  }

  private @Nullable Registered withText(@Nullable Registered found) throws RegistryException {
    if (found != null && found.schema() == null) {
      throw noRegistry("an answer with no schema");
    }
    return found;
  }

  /**
   * Tries each address once.
   *
   * @throws MalformedException if the answer is too large
   */
  private <T> @Nullable T call(String path, byte @Nullable [] body, Class<T> type)
      throws RegistryException, MalformedException {
    int first = preferred;
    for (int attempt = 0; ; attempt++) {
      int address = (first + attempt) % urls.roots().size();
      try {
        T answer = request(urls.roots().get(address) + path, body, type);
        preferred = address;
        return answer;
      } catch (RegistryException e) {
        if (attempt + 1 == urls.roots().size()) {
          throw e;
        }
      }
    }
  }

  private <T> @Nullable T request(String url, byte @Nullable [] body, Class<T> type)
      throws RegistryException, MalformedException {
    int status;
    byte[] answer;
    try {
      HttpURLConnection connection = (HttpURLConnection) URI.create(url).toURL().openConnection();
      connection.setConnectTimeout(CONNECT_MILLIS);
      connection.setReadTimeout(READ_MILLIS);
      connection.setInstanceFollowRedirects(false); // Credentials go only where the user said.
      connection.setRequestProperty("Accept", MEDIA_TYPE + ", application/json");
      security.applyTo(connection);
      if (body != null) {
        connection.setRequestProperty("Content-Type", MEDIA_TYPE);
        connection.setDoOutput(true);
        try (OutputStream out = connection.getOutputStream()) {
          out.write(body);
        }
      }
      status = connection.getResponseCode();
      try (InputStream in =
          status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
        answer = in == null ? new byte[0] : in.readNBytes(MOST_BYTES + 1);
      }
    } catch (SSLException e) {
      throw failure(
          "fails the TLS handshake (%s). Check the schema.registry.ssl settings in --kafka-config."
              .formatted(Excerpt.of(String.valueOf(e.getMessage()), 200)));
    } catch (IOException e) {
      String cause = e instanceof UnknownHostException ? "unknown host" : e.getMessage();
      throw failure(
          "does not answer (%s). Start it, or check --schema-registry."
              .formatted(Excerpt.of(requireNonNullElse(cause, e.toString()), 200)));
    }
    return interpret(status, answer, type);
  }

  private <T> @Nullable T interpret(int status, byte[] answer, Class<T> type)
      throws RegistryException, MalformedException {
    if (status == HttpURLConnection.HTTP_OK) {
      if (answer.length > MOST_BYTES) {
        throw SchemaLoader.tooLarge();
      }
      try {
        return Json.read(answer, type);
      } catch (SerializationException e) {
        throw noRegistry("an answer that is not a registry's");
      }
    }
    Failure failure = failureIn(answer);
    if (status == HttpURLConnection.HTTP_NOT_FOUND && NOT_FOUND.contains(failure.code())) {
      return null;
    }
    String said =
        "HTTP "
            + status
            + (failure.message() == null ? "" : ": " + Excerpt.of(failure.message(), 200));
    if (status == HttpURLConnection.HTTP_UNAUTHORIZED
        || status == HttpURLConnection.HTTP_FORBIDDEN) {
      throw failure(
          "refuses us (%s). Check basic.auth.user.info or bearer.auth.token in --kafka-config, and that user's rights."
              .formatted(said));
    }
    throw status <= HttpURLConnection.HTTP_NOT_FOUND && status != HttpURLConnection.HTTP_BAD_REQUEST
        ? noRegistry(said)
        : failure("answers with an error (" + said + ").");
  }

  private RegistryException noRegistry(String answer) {
    return failure(
        "gives %s. Check that --schema-registry is the root of a Confluent-compatible API."
            .formatted(answer));
  }

  private static Failure failureIn(byte[] answer) {
    try {
      return Json.read(answer, Failure.class);
    } catch (SerializationException e) {
      return new Failure(0, null);
    }
  }

  private static String versionsOf(String subject) {
    return "/subjects/" + encode(subject) + "/versions";
  }

  private static String encode(String segment) {
    return URLEncoder.encode(segment, UTF_8).replace("+", "%20");
  }
}
