package io.pivotstream.run.commands;

import io.pivotstream.clustering.Options;

/** A command with its id and the service's defaults filled in. */
public record RunRequest(String id, Options options) {}
