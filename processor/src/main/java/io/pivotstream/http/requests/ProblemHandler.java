package io.pivotstream.http.requests;

import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.MethodNotAllowedResponse;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.input.Excerpt;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers every error as {@code application/problem+json} (RFC 9457), wherever it arose. */
public final class ProblemHandler {
  private static final Logger LOG = LoggerFactory.getLogger(ProblemHandler.class);

  /** Refusals of a client that is let in and may still be sending. */
  private static final Set<Integer> AFTER_ADMITTING = Set.of(400, 409, 413, 415, 503, 507);

  private static final Duration LINGER = Duration.ofSeconds(10);

  private record Document(String type, String title, int status, String detail) {}

  private ProblemHandler() {}

  public static void install(JavalinConfig config) {
    config.routes.exception(Exception.class, ProblemHandler::handle);
    config.routes.exception(HttpResponseException.class, ProblemHandler::handle);
    config.router.javaLangErrorHandler((response, error) -> send(response, explain(error)));
    config.jetty.modifyServer(server -> server.setErrorHandler(ProblemHandler::handleUnrouted));
    config.jetty.modifyServletContextHandler(
        servlets -> servlets.setErrorHandler(ProblemHandler::handleUnrouted));
  }

  private static void handle(Exception failure, Context context) {
    Problem problem;
    if (failure instanceof MethodNotAllowedResponse refusal) {
      String allowed = String.join(", ", refusal.getDetails().values());
      context.header("Allow", allowed);
      problem = new Problem(405, "This path takes only " + allowed + ".");
    } else {
      problem = explain(failure);
    }
    send(context.res(), problem);
    if (AFTER_ADMITTING.contains(problem.status())) {
      discardBody(context);
    }
  }

  private static Problem explain(Throwable failure) {
    if (failure instanceof Problem problem) {
      return problem;
    } else if (failure instanceof HttpResponseException refusal) {
      return refusal.getStatus() == 404
          ? Problem.notFound("There is no such route. /schemas/openapi.json lists them.")
          : new Problem(refusal.getStatus(), String.valueOf(refusal.getMessage()));
    } else if (failure instanceof UnavailableException) {
      return Problem.unavailable(String.valueOf(failure.getMessage()));
    } else if (failure instanceof InterruptedException) {
      return Problem.unavailable("This instance is shutting down.");
    } else if (failure instanceof RefusedException) {
      return new Problem(500, String.valueOf(failure.getMessage()));
    }
    LOG.error("A request met an unexpected error", failure);
    return new Problem(500, "Something unexpected went wrong. The instance's log has the details.");
  }

  private static void send(HttpServletResponse response, Problem problem) {
    if (response.isCommitted()) {
      return;
    }
    response.resetBuffer();
    response.setStatus(problem.status());
    headers(problem).forEach(response::setHeader);
    try {
      byte[] body = body(problem);
      response.setContentLength(body.length);
      response.getOutputStream().write(body);
    } catch (IOException e) {
      LOG.debug("The client left before its answer", e);
    }
  }

  /**
   * Many clients read only once they have sent everything. If the connection closed before that,
   * they would show a broken pipe and not the answer.
   */
  private static void discardBody(Context context) {
    Request request = ServletContextRequest.getServletContextRequest(context.req());
    if (context.header("Expect") != null && Request.getContentBytesRead(request) == 0) {
      return;
    }
    Instant deadline = Instant.now().plus(LINGER);
    byte[] discarded = new byte[16 << 10];
    try {
      InputStream rest = context.req().getInputStream();
      int count;
      do {
        count = rest.read(discarded);
      } while (count >= 0 && Instant.now().isBefore(deadline));
    } catch (IOException e) {
      LOG.debug("The client stopped sending", e);
    }
  }

  /** For requests that never reach a route, such as one with a broken path or a huge header. */
  private static boolean handleUnrouted(Request request, Response response, Callback callback) {
    int status = response.getStatus();
    Object message = request.getAttribute(ErrorHandler.ERROR_MESSAGE);
    String cause =
        message == null || status >= 500 ? HttpStatus.getMessage(status) : message.toString();
    String advice = status == 400 ? " Ids in a path must be percent-encoded UTF-8." : "";
    Problem problem =
        new Problem(status, "Cannot read the request: " + Excerpt.of(cause, 200) + "." + advice);
    headers(problem).forEach(response.getHeaders()::put);
    response.write(true, ByteBuffer.wrap(body(problem)), callback);
    return true;
  }

  private static Map<String, String> headers(Problem problem) {
    Map<String, String> headers = new HashMap<>(AccessControl.HEADERS);
    headers.put("Content-Type", "application/problem+json");
    if (problem.status() == 503) {
      headers.put("Retry-After", "1");
    } else if (problem.status() == 401) {
      headers.put("WWW-Authenticate", "Bearer");
    }
    return headers;
  }

  private static byte[] body(Problem problem) {
    String title = HttpStatus.getMessage(problem.status());
    return Replies.line(new Document("about:blank", title, problem.status(), problem.detail()));
  }
}
