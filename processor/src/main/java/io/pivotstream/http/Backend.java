package io.pivotstream.http;

import io.pivotstream.input.InputFormat;
import io.pivotstream.run.Coordinator;
import io.pivotstream.run.Deployment;
import io.pivotstream.run.Peers;
import io.pivotstream.run.RunHistory;
import io.pivotstream.topology.Activity;

/** The parts of an instance that routes answer from. */
public record Backend(
    Deployment deployment,
    InputFormat input,
    Peers peers,
    Coordinator coordinator,
    RunHistory history,
    Activity activity) {}
