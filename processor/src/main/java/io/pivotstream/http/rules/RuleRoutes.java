package io.pivotstream.http.rules;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.pivotstream.http.InstanceParts;
import io.pivotstream.http.labels.LabelWaiter;
import io.pivotstream.http.requests.Parameters;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.http.requests.ProducerPool;
import io.pivotstream.http.requests.RequestBody;
import io.pivotstream.http.requests.RequestLimiter;
import io.pivotstream.input.Excerpt;
import io.pivotstream.run.rules.RuleBook;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Rule;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes to the rules topic, on any instance. {@link RuleListing} reads it. */
public final class RuleRoutes {
  /** {@code replaced} are the rules that had one of these ids before. */
  record Receipt(int accepted, List<String> ids, List<RuleWithId> replaced) {}

  private final InstanceParts parts;
  private final RequestLimiter limiter;
  private final ProducerPool producers;
  private final LabelWaiter labels;

  public RuleRoutes(
      InstanceParts parts, RequestLimiter limiter, ProducerPool producers, LabelWaiter labels) {
    this.parts = parts;
    this.limiter = limiter;
    this.producers = producers;
    this.labels = labels;
  }

  /** Takes all of a request's rules or none. */
  public void make(Context context) throws IOException, InterruptedException {
    requireTopic();
    RequestBody.checkHeaders(context);
    try (LabelWaiter.Request request = labels.begin(context)) {
      Receipt receipt;
      RuleBook.Version before;
      Map<Integer, Long> ends;
      try (RequestLimiter.Permit permit = limiter.enter();
          RequestBody body = RequestBody.of(context)) {
        RuleUpload upload = RuleUpload.parse(body);
        upload.rules().forEach(rule -> request.name(rule.getValue().u(), rule.getValue().v()));
        before = parts.rules().current();
        Map<String, Rule> stored = before.rules();
        upload.requireRoom(stored.keySet());
        ends = upload.rules().isEmpty() ? Map.of() : write(upload);
        receipt = new Receipt(upload.rules().size(), upload.ids(), upload.replaced(stored));
      }
      request.answerRules(receipt, before.topicId(), ends);
    }
  }

  /** Answers with the rule as it was, which can be sent again to restore it. */
  public void withdraw(Context context) throws InterruptedException {
    requireTopic();
    String id = Parameters.of(context).id();
    try (LabelWaiter.Request request = labels.begin(context)) {
      Rule rule;
      RuleBook.Version before;
      Map<Integer, Long> ends;
      try (RequestLimiter.Permit permit = limiter.enter()) {
        before = parts.rules().current();
        rule = before.rules().get(id);
        if (rule == null) {
          throw Problem.notFound(
              "There is no rule %s. GET /v1/rules lists their ids.".formatted(Excerpt.quote(id)));
        }
        request.name(rule.u(), rule.v());
        ends =
            producers.write(
                parts.graphAdmin().rulesTopic(), records -> records.add(id.getBytes(UTF_8), null));
      }
      request.answerRules(RuleWithId.of(id, rule), before.topicId(), ends);
    }
  }

  private Map<Integer, Long> write(RuleUpload upload) {
    return producers.write(
        parts.graphAdmin().rulesTopic(),
        records -> {
          for (Map.Entry<String, Rule> rule : upload.rules()) {
            records.add(rule.getKey().getBytes(UTF_8), Json.write(rule.getValue()));
          }
        });
  }

  private void requireTopic() {
    Optional<String> obstacle = parts.rules().whyUnavailable();
    if (obstacle.isPresent()) {
      throw new Problem(409, obstacle.get());
    }
  }
}
