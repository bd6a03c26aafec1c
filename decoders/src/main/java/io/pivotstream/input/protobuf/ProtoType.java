package io.pivotstream.input.protobuf;

import com.squareup.wire.Syntax;
import com.squareup.wire.schema.internal.parser.EnumConstantElement;
import com.squareup.wire.schema.internal.parser.EnumElement;
import com.squareup.wire.schema.internal.parser.FieldElement;
import com.squareup.wire.schema.internal.parser.MessageElement;
import com.squareup.wire.schema.internal.parser.OneOfElement;
import com.squareup.wire.schema.internal.parser.ProtoFileElement;
import com.squareup.wire.schema.internal.parser.TypeElement;
import io.pivotstream.input.MalformedException;
import io.pivotstream.schemas.Limits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A message, an enum or a package, in the tree of scopes that gives type names their meaning. */
final class ProtoType {
  private final @Nullable ProtoType parent;
  private final String name;
  private final int depth;
  private final Map<String, ProtoType> members = new HashMap<>();
  private final List<ProtoType> messages = new ArrayList<>();
  private final Map<Integer, ProtoField> fields = new HashMap<>();
  private final Map<Integer, String> constants = new LinkedHashMap<>();

  private ProtoType(@Nullable ProtoType parent, String name) {
    this.parent = parent;
    this.name = name;
    this.depth = parent == null ? 0 : parent.depth + 1;
  }

  static ProtoType root() {
    return new ProtoType(null, "");
  }

  /** Adds a file's types under this root, and returns its own messages in order. */
  List<ProtoType> declare(ProtoFileElement file) throws MalformedException {
    ProtoType scope = this;
    if (file.getPackageName() != null) {
      for (String part : file.getPackageName().split("\\.", -1)) {
        scope = scope.member(part);
      }
    }
    return scope.declare(file.getTypes(), file.getSyntax() == Syntax.PROTO_3);
  }

  /** Finds the type of every field, once all are declared. */
  void link() {
    fields.replaceAll((tag, field) -> field.withType(find(field.typeName())));
    members.values().forEach(ProtoType::link);
  }

  /** Those declared inside this message, in order. */
  List<ProtoType> messages() {
    return messages;
  }

  Collection<ProtoField> fields() {
    return fields.values();
  }

  @Nullable ProtoField field(int tag) {
    return fields.get(tag);
  }

  /** An enum's names by their numbers, in order. Any other type has none. */
  Map<Integer, String> constants() {
    return constants;
  }

  /** Whether it is one of the messages, such as StringValue, that make a scalar optional. */
  boolean isWrapper() {
    return parent != null
        && parent.parent != null
        && depth == 3
        && parent.parent.name.equals("google")
        && parent.name.equals("protobuf")
        && name.endsWith("Value")
        && fields.size() == 1
        && !name.equals("ListValue");
  }

  private List<ProtoType> declare(List<TypeElement> elements, boolean proto3)
      throws MalformedException {
    List<ProtoType> declared = new ArrayList<>();
    for (TypeElement element : elements) {
      ProtoType type = member(element.getName());
      if (element instanceof MessageElement message) {
        declared.add(type);
        for (FieldElement field : message.getFields()) {
          type.fields.put(field.getTag(), ProtoField.of(field, proto3));
        }
        for (OneOfElement oneOf : message.getOneOfs()) {
          for (FieldElement field : oneOf.getFields()) {
            type.fields.put(field.getTag(), ProtoField.of(field, false));
          }
        }
        type.messages.addAll(type.declare(message.getNestedTypes(), proto3));
      } else if (element instanceof EnumElement enumeration) {
        for (EnumConstantElement constant : enumeration.getConstants()) {
          type.constants.putIfAbsent(constant.getTag(), constant.getName());
        }
      }
    }
    return declared;
  }

  private ProtoType member(String memberName) throws MalformedException {
    if (depth == Limits.NESTING) {
      throw new MalformedException("it is nested deeper than " + Limits.NESTING + " levels");
    }
    return members.computeIfAbsent(memberName, fresh -> new ProtoType(this, fresh));
  }

  /** From the innermost scope outwards, unless the name starts with a dot. */
  private @Nullable ProtoType find(String typeName) {
    boolean absolute = typeName.startsWith(".");
    String[] parts = typeName.substring(absolute ? 1 : 0).split("\\.", -1);
    for (ProtoType scope = this; scope != null; scope = scope.parent) {
      ProtoType found = absolute && scope.parent != null ? null : scope;
      for (int part = 0; part < parts.length && found != null; part++) {
        found = found.members.get(parts[part]);
      }
      if (found != null) {
        return found;
      }
    }
    return null;
  }
}
