package io.pivotstream.http.runs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.pivotstream.http.InstanceParts;
import io.pivotstream.http.Route;
import io.pivotstream.http.requests.MessageSplitter;
import io.pivotstream.http.requests.Paging;
import io.pivotstream.http.requests.Parameters;
import io.pivotstream.http.requests.Problem;
import io.pivotstream.http.requests.ProducerPool;
import io.pivotstream.http.requests.Replies;
import io.pivotstream.http.requests.RequestBody;
import io.pivotstream.http.requests.RequestLimiter;
import io.pivotstream.input.CommandParser;
import io.pivotstream.input.Excerpt;
import io.pivotstream.input.MalformedException;
import io.pivotstream.run.commands.RunRequest;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Summary;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Starts runs and reports on them. Every instance follows the topics that this needs. */
public final class RunRoutes {
  /** How far this instance may be behind the one that has just told a client about a run. */
  private static final Duration FOLLOWING = Duration.ofMillis(500);

  private static final int MOST_WAITERS = 48;

  record Queued(String id, String status) {}

  public record Runs(int total, @Nullable Integer next, List<Summary> runs) {}

  private final InstanceParts parts;
  private final RequestLimiter limiter;
  private final ProducerPool producers;
  private final RunEvents events;

  /** Each request that waits for its run holds a thread. */
  private final Semaphore waiters = new Semaphore(MOST_WAITERS);

  public RunRoutes(InstanceParts parts, RequestLimiter limiter, ProducerPool producers) {
    this.parts = parts;
    this.limiter = limiter;
    this.producers = producers;
    this.events = new RunEvents(parts.graphAdmin(), parts.history());
  }

  public void start(Context context) throws IOException, InterruptedException {
    Parameters query = Parameters.of(context);
    Duration timeout = Duration.ofSeconds(query.number("timeout", 600, 0, 3600));
    boolean waits = query.flag("wait");
    if (waits && !waiters.tryAcquire()) {
      throw Problem.unavailable("Too many requests are waiting for runs. Ask without wait=true.");
    }
    try {
      String id = submit(context);
      context.header("Location", Parameters.location(Route.RUN, id));
      Optional<Summary> summary = parts.history().await(id, waits ? timeout : Duration.ZERO);
      if (summary.isPresent()) {
        Replies.json(context, 200, summary.get());
      } else {
        Replies.json(context, 202, new Queued(id, "queued"));
      }
    } finally {
      if (waits) {
        waiters.release();
      }
    }
  }

  public Runs list(Parameters query) {
    Paging paging = query.paging();
    List<Summary> recent = parts.history().recent();
    int total = recent.size();
    return new Runs(total, paging.next(total), paging.of(total, recent::get));
  }

  public Summary find(Parameters query) throws InterruptedException {
    Optional<Summary> update = parts.history().findUpdate(query.id());
    return (update.isPresent() ? update : parts.history().await(query.id(), FOLLOWING))
        .orElseThrow(
            () ->
                Problem.notFound(
                    "Run %s has no summary. If it was asked for, it has not ended yet."
                        .formatted(Excerpt.quote(query.id()))));
  }

  public RunEvents.Digest events(Parameters query) throws InterruptedException {
    int limit = query.number("limit", 20, 1, RunEvents.KEPT);
    return events.of(find(query)).first(limit);
  }

  private String submit(Context context) throws IOException, InterruptedException {
    RequestBody.checkHeaders(context);
    try (RequestLimiter.Permit permit = limiter.enter();
        RequestBody body = RequestBody.of(context)) {
      Command asked = parse(body);
      String id = asked.id() == null ? UUID.randomUUID().toString() : asked.id();
      if (parts.isContinuous()
          && (id.equals(RunRequest.UPDATE_KEY) || id.equals(RunRequest.FAILED_UPDATE_KEY))) {
        throw Problem.badRequest(
            "Under --continuous the id \"" + id + "\" belongs to updates. Choose another.");
      }
      if (!parts.history().contains(id)) {
        Command command = asked.withId(id);
        producers.write(
            parts.graphAdmin().topics().control(),
            records -> records.add(id.getBytes(UTF_8), Json.write(command)));
      }
      return id;
    }
  }

  /** The body is a control message that may leave out {@code command}, or nothing. */
  public static Command parse(RequestBody body) {
    MessageSplitter messages = new MessageSplitter(body);
    byte[] message = messages.next();
    if (message == null) {
      return new Command(null, null, null, false);
    }
    Command command;
    try {
      command = CommandParser.parseOptions(message);
    } catch (MalformedException e) {
      throw Problem.badRequest("The body is no command: " + e.reason() + ".");
    }
    if (messages.next() != null) {
      throw Problem.badRequest("The body holds several commands. Send one at a time.");
    }
    return command;
  }
}
