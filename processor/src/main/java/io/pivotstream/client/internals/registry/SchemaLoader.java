package io.pivotstream.client.internals.registry;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.pivotstream.client.internals.registry.RegistryClient.Reference;
import io.pivotstream.client.internals.registry.RegistryClient.Registered;
import io.pivotstream.input.Excerpt;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.records.RecordDecoder;
import io.pivotstream.input.records.SchemaFormat;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Fetches a schema with all that it refers to, and makes its decoder. */
final class SchemaLoader {
  /** For a schema and its references together. */
  private static final int MOST_CHARS = 1 << 20;

  private static final int MOST_REFERENCES = 256;

  /**
   * What the registry has under an id.
   *
   * @param decoder null for a JSON Schema, and if there is a fault
   * @param fault why its records cannot be read, as a reject's reason
   * @param weight about the characters of text that it was made from
   */
  record Loaded(@Nullable RecordDecoder decoder, @Nullable String fault, int weight) {}

  private final RegistryClient client;
  private final BoundedCache<Reference, Registered> references =
      new BoundedCache<>(2L * MOST_CHARS);

  SchemaLoader(RegistryClient client) {
    this.client = client;
  }

  static MalformedException tooLarge() {
    return new MalformedException(
        "it is over the limit of 1 MiB and " + MOST_REFERENCES + " references");
  }

  /** Null if the registry has no such id. */
  @Nullable Loaded load(int id) throws RegistryException {
    try {
      Registered found = client.schema(id);
      return found == null ? null : compile(found);
    } catch (MalformedException e) {
      return new Loaded(null, "the record's schema, " + id + ", cannot be read: " + e.reason(), 0);
    }
  }

  /** One at a time, since parsing takes many times the text's size of the heap. */
  private synchronized Loaded compile(Registered found)
      throws RegistryException, MalformedException {
    String type = requireNonNullElse(found.schemaType(), "AVRO");
    if (type.equals("JSON")) {
      return new Loaded(null, null, 0);
    }
    List<String> texts = new ArrayList<>();
    collect(found, new HashSet<>(), texts);
    int weight = chars(texts);
    String own = texts.remove(texts.size() - 1);
    return new Loaded(format(type).decoder(own, texts), null, weight);
  }

  /** Adds the texts that the schema refers to, the innermost first, and then its own. */
  private void collect(Registered schema, Set<Reference> seen, List<String> texts)
      throws RegistryException, MalformedException {
    for (Reference reference : requireNonNullElse(schema.references(), List.<Reference>of())) {
      if (reference == null || reference.subject() == null) {
        throw new MalformedException("a reference has no subject");
      }
      if (seen.add(reference)) {
        if (seen.size() > MOST_REFERENCES) {
          throw tooLarge();
        }
        collect(fetch(reference), seen, texts);
      }
    }
    texts.add(requireNonNull(schema.schema()));
    if (chars(texts) > MOST_CHARS) {
      throw tooLarge();
    }
  }

  private Registered fetch(Reference reference) throws RegistryException, MalformedException {
    Registered found = references.get(reference);
    if (found == null) {
      found = client.schema(reference);
      if (found == null) {
        throw new MalformedException(
            "it refers to version %d of %s, which the registry does not have"
                .formatted(reference.version(), Excerpt.quote(reference.subject())));
      }
      references.put(reference, found, 256L + requireNonNull(found.schema()).length());
    }
    return found;
  }

  private SchemaFormat format(String type) throws RegistryException, MalformedException {
    for (SchemaFormat format :
        ServiceLoader.load(SchemaFormat.class, getClass().getClassLoader())) {
      if (format.type().equals(type)) {
        return format;
      }
    }
    if (type.equals("AVRO") || type.equals("PROTOBUF")) {
      // The records are good, so they wait.
      throw client.failure(
          "has a schema of type %s. To read its records, add the library pivotstream-decoders."
              .formatted(type));
    }
    throw new MalformedException("its type is " + Excerpt.quote(type));
  }

  private static int chars(List<String> texts) {
    return texts.stream().mapToInt(String::length).sum();
  }
}
