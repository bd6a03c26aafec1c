package io.pivotstream.http;

import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Handler;
import io.javalin.util.JavalinBindException;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.http.edges.EdgeRoutes;
import io.pivotstream.http.graph.GraphRoutes;
import io.pivotstream.http.graph.ReviewRoute;
import io.pivotstream.http.labels.LabelWaiter;
import io.pivotstream.http.monitoring.IngestMeter;
import io.pivotstream.http.monitoring.InstanceRoutes;
import io.pivotstream.http.monitoring.Metrics;
import io.pivotstream.http.requests.AccessControl;
import io.pivotstream.http.requests.CoordinatorProxy;
import io.pivotstream.http.requests.Parameters;
import io.pivotstream.http.requests.ProblemHandler;
import io.pivotstream.http.requests.ProducerPool;
import io.pivotstream.http.requests.Replies;
import io.pivotstream.http.requests.RequestLimiter;
import io.pivotstream.http.rules.RuleListing;
import io.pivotstream.http.rules.RuleRoutes;
import io.pivotstream.http.runs.RunRoutes;
import org.apache.kafka.streams.state.HostInfo;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/** Serves one instance's routes. */
public final class ApiServer implements AutoCloseable {
  private static final int MOST_THREADS = 300;

  /** Requests that still wait for something after half of this are interrupted. */
  private static final int STOP_MILLIS = 1_000;

  private final InstanceParts parts;
  private final ProducerPool producers;
  private final IngestMeter ingest;
  private final Metrics metrics;
  private final CoordinatorProxy proxy;
  private final InstanceRoutes instance;
  private final PeerRoutes peers;
  private final LabelWaiter labels;
  private final EdgeRoutes edges;
  private final RunRoutes runs;
  private final GraphRoutes graph;
  private final RuleRoutes rules;
  private final RuleListing ruleListing;
  private final ReviewRoute review;
  private final Javalin javalin;

  /**
   * Starts to listen.
   *
   * @param advertised the name under which other instances reach this one, if it was given one
   */
  public ApiServer(
      HostInfo listen, @Nullable HostInfo advertised, @Nullable String token, InstanceParts parts) {
    this.parts = parts;
    producers = new ProducerPool(parts.graphAdmin());
    ingest = new IngestMeter(parts.graphAdmin());
    metrics = new Metrics(parts, ingest);
    proxy = new CoordinatorProxy(parts.peers());
    instance = new InstanceRoutes(parts, ingest);
    peers = new PeerRoutes(parts);
    RequestLimiter limiter = new RequestLimiter();
    labels = new LabelWaiter(parts);
    edges = new EdgeRoutes(parts, limiter, producers, labels);
    runs = new RunRoutes(parts, limiter, producers);
    graph = new GraphRoutes(parts);
    rules = new RuleRoutes(parts, limiter, producers, labels);
    ruleListing = new RuleListing(parts);
    review = new ReviewRoute(parts);
    AccessControl access = new AccessControl(token, listen, advertised);
    javalin =
        Javalin.create(
            config -> {
              configure(config, listen);
              ProblemHandler.install(config);
              config.routes.before(access::check);
              for (Route route : Route.values()) {
                add(config, route);
              }
            });
    try {
      javalin.start();
    } catch (JavalinBindException e) {
      throw cannotListen(listen, e);
    }
  }

  public int port() {
    return javalin.port();
  }

  @Override
  public void close() {
    try (producers;
        ingest;
        metrics) {
      javalin.stop();
    }
  }

  private Handler handler(Route route) {
    return switch (route) {
      case PAGE -> StaticFiles::page;
      case PAGE_FILE -> StaticFiles::pageFile;
      case SCHEMA -> StaticFiles::schema;
      case LIVE -> instance::live;
      case READY -> instance::ready;
      case METRICS -> metrics::scrape;
      case ADJACENCY -> peers::adjacency;
      case RECENT_CHANGES -> peers::changes;
      case COVERING_LABELS -> labels::answerPeer;
      case SEND_EDGES -> edges::send;
      case START_RUN -> runs::start;
      case MAKE_RULES -> rules::make;
      case WITHDRAW_RULE -> rules::withdraw;
      case RUNS -> here(runs::list);
      case RUN -> here(runs::find);
      case RUN_EVENTS -> here(runs::events);
      case STATUS -> atCoordinator(route, query -> instance.status());
      case VERTICES -> atCoordinator(route, graph::search);
      case VERTEX -> atCoordinator(route, graph::vertex);
      case NEIGHBOURS -> atCoordinator(route, graph::neighbours);
      case CLUSTERS -> atCoordinator(route, graph::clusters);
      case CLUSTER -> atCoordinator(route, graph::cluster);
      case SAMPLE -> atCoordinator(route, graph::sample);
      case SIZES -> atCoordinator(route, query -> graph.sizes());
      case RULES -> atCoordinator(route, ruleListing::list);
      case REVIEW -> atCoordinator(route, review::list);
    };
  }

  @FunctionalInterface
  private interface Answer {
    Object to(Parameters query) throws InterruptedException;
  }

  private static Handler here(Answer answer) {
    return context -> Replies.json(context, 200, answer.to(Parameters.of(context)));
  }

  private Handler atCoordinator(Route route, Answer answer) {
    Handler local = here(answer);
    return context -> {
      if (parts.coordinator().isCoordinating()) {
        local.handle(context);
      } else {
        proxy.forward(route, context);
      }
    };
  }

  private void add(JavalinConfig config, Route route) {
    Handler handler = handler(route);
    switch (route.method) {
      case "POST" -> config.routes.post(route.path, handler);
      case "DELETE" -> config.routes.delete(route.path, handler);
      default -> {
        config.routes.get(route.path, handler);
        // Left alone, Javalin answers every HEAD with 200, the readiness probe's included.
        config.routes.head(route.path, handler);
      }
    }
  }

  private static void configure(JavalinConfig config, HostInfo listen) {
    QueuedThreadPool threads = new QueuedThreadPool(MOST_THREADS, 4);
    threads.setName("pivotstream-http");
    threads.setStopTimeout(STOP_MILLIS);
    config.jetty.threadPool = threads;
    config.jetty.host = listen.host();
    config.jetty.port = listen.port();
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.compressionStrategy = CompressionStrategy.NONE;
    config.http.prefer405over404 = true;
    // Ids may hold slashes, dots and percent signs. Jetty refuses those because a decoded path can
    // mean something else, but here routes and AccessControl see the path only as it was sent.
    config.jetty.modifyHttpConfiguration(http -> http.setUriCompliance(UriCompliance.UNSAFE));
    config.jetty.modifyServletContextHandler(
        servlets -> servlets.getServletHandler().setDecodeAmbiguousURIs(true));
  }

  private static RefusedException cannotListen(HostInfo listen, JavalinBindException failure) {
    String reason = String.valueOf(KafkaFailures.rootOf(failure).getMessage());
    return new RefusedException(
        "Cannot listen on %s:%d: %s. Choose another with --http."
            .formatted(
                listen.host(),
                listen.port(),
                reason.contains("in use") ? "the port is in use" : reason),
        failure);
  }
}
