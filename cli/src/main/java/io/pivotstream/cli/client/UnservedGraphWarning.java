package io.pivotstream.cli.client;

import io.pivotstream.cli.console.Terminal;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.client.internals.TopicOffsets;
import io.pivotstream.topology.InternalNames;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;

/** Notices when edges or a command go to a graph that nobody serves, as after a mistyped name. */
final class UnservedGraphWarning {
  private static final int ANSWER_MILLIS = 2_000;

  private UnservedGraphWarning() {}

  /** Says nothing unless it is sure. An instance may be about to start, so this is no failure. */
  static void check(Admin admin, String graph, Terminal terminal) {
    if (isUnserved(admin, InternalNames.of(graph))) {
      terminal.notice(
          "No instance is serving graph \"%s\" now. Check --graph, or start one with pivotstream serve."
              .formatted(graph));
    }
  }

  private static boolean isUnserved(Admin admin, InternalNames names) {
    try {
      // The topic may have been made beforehand, and then it is empty until an instance starts.
      if (TopicCreator.describe(admin, names.settings()).stream()
          .flatMap(topic -> TopicOffsets.of(admin, topic, OffsetSpec.latest()).values().stream())
          .allMatch(end -> end == 0)) {
        return true;
      }
      var soon = new DescribeConsumerGroupsOptions().timeoutMs(ANSWER_MILLIS);
      var call = admin.describeConsumerGroups(List.of(names.applicationId()), soon).all();
      return KafkaFailures.await("describe the group", call).values().stream()
          .allMatch(group -> group.members().isEmpty());
    } catch (RefusedException | UnavailableException e) {
      return false; // This user may not ask, or the graph runs in an application with its own id.
    }
  }
}
