package io.pivotstream.run;

import io.pivotstream.run.gather.Peers;
import io.pivotstream.run.history.RunHistory;
import io.pivotstream.run.rules.RuleBook;
import io.pivotstream.topology.TaskMetrics;
import io.pivotstream.topology.recent.RecentChanges;
import java.nio.file.Path;

/**
 * The parts of an instance that its coordinator works with.
 *
 * @param recentChanges keeps nothing unless the coordinator is to make updates
 * @param directory for the files of the graph
 */
public record CoordinatorParts(
    GraphAdmin graphAdmin,
    Peers peers,
    RunHistory history,
    RuleBook ruleBook,
    TaskMetrics taskMetrics,
    RecentChanges recentChanges,
    Path directory) {}
