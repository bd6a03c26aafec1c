package io.pivotstream.client.internals;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TimeoutException;

/** Sorts the Kafka clients' exceptions into those that a retry can help and those it cannot. */
public final class KafkaFailures {
  private KafkaFailures() {}

  /**
   * A {@link RefusedException} or {@link UnavailableException} that says what went wrong.
   *
   * @param action completes "Cannot …", as in {@code create topic "people.edges"}
   */
  public static RuntimeException explain(String action, Throwable failure) {
    String cannot = "Cannot " + action + ": ";
    for (Throwable cause : causes(failure)) {
      if (cause instanceof RefusedException || cause instanceof UnavailableException) {
        return (RuntimeException) cause;
      }
      if (cause instanceof AuthenticationException) {
        return new RefusedException(
            cannot + sentence(cause) + " Check the credentials in --kafka-config.", failure);
      }
      if (cause instanceof AuthorizationException) {
        return new RefusedException(
            cannot + sentence(cause) + " Grant this Kafka user the missing ACL.", failure);
      }
      if (cause instanceof ConfigException
          || cause instanceof InvalidConfigurationException
          || cause instanceof PolicyViolationException) {
        return new RefusedException(cannot + sentence(cause), failure);
      }
      if (cause instanceof TimeoutException) {
        return new UnavailableException(cannot + "Kafka did not answer in time.", failure);
      }
    }
    return new UnavailableException(cannot + sentence(rootOf(failure)), failure);
  }

  /** Waits for an admin call, which has a timeout of its own, and explains it if it fails. */
  public static <T> T await(String action, Future<T> call) {
    try {
      return call.get();
    } catch (ExecutionException e) {
      throw explain(action, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnavailableException("Cannot " + action + ": interrupted.", e);
    }
  }

  /** The failure itself, and then each of its causes. */
  public static List<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).toList();
  }

  /** The innermost cause. */
  public static Throwable rootOf(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause == null ? failure : rootOf(cause);
  }

  public static String sentence(Throwable failure) {
    String message = failure.getMessage();
    String text = message == null ? failure.getClass().getSimpleName() : message.strip();
    return text.endsWith(".") ? text : text + ".";
  }
}
