package io.pivotstream.http.rules;

import static java.util.Objects.requireNonNullElseGet;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.RuleRecords;
import io.pivotstream.http.requests.MessageSplitter;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.http.requests.RequestBody;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.RuleParser;
import io.pivotstream.schemas.Rule;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The rules of one request, oldest first. They are held in the heap, so a request's limits are
 * lower than those for edges.
 */
record RuleUpload(List<Map.Entry<String, Rule>> rules) {
  static final int MOST_RULES = 100_000;
  static final int MOST_BYTES = 16 << 20;

  static RuleUpload parse(RequestBody body) {
    List<Map.Entry<String, Rule>> rules = new ArrayList<>();
    MessageSplitter messages = new MessageSplitter(body);
    long bytes = 0;
    try {
      for (byte[] message = messages.next(); message != null; message = messages.next()) {
        bytes += message.length;
        if (rules.size() == MOST_RULES || bytes > MOST_BYTES) {
          throw Problem.tooLarge(
              messages.where()
                  + " is past a request's limit of 100,000 rules or 16 MiB. Send them in parts.");
        }
        Rule rule = RuleParser.parse(message);
        String id = requireNonNullElseGet(RuleParser.idField(message), rule::defaultId);
        rules.add(Map.entry(id, rule));
      }
    } catch (MalformedException e) {
      throw Problem.badRequest(messages.where() + ": " + e.reason() + ". No rule was taken.");
    }
    return new RuleUpload(rules);
  }

  List<String> ids() {
    return rules.stream().map(Map.Entry::getKey).toList();
  }

  void requireRoom(Set<String> stored) {
    try {
      RuleRecords.checkRoom(stored, new HashSet<>(ids()));
    } catch (RefusedException e) {
      throw new Problem(409, e.getMessage() + " No rule was taken.");
    }
  }

  /** The stored rules whose ids this request uses again. */
  List<RuleWithId> replaced(Map<String, Rule> stored) {
    List<RuleWithId> replaced = new ArrayList<>();
    for (String id : ids().stream().distinct().toList()) {
      Rule earlier = stored.get(id);
      if (earlier != null) {
        replaced.add(RuleWithId.of(id, earlier));
      }
    }
    return replaced;
  }
}
