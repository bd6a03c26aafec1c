package io.pivotstream.run.commands;

import io.pivotstream.clustering.Options;

/**
 * A command with its id and the service's defaults filled in, or an update that takes a full run.
 *
 * @param key of its summary in the runs topic
 */
public record RunRequest(String id, Options options, String key) {
  /** All updates' summaries have this key, so that compaction keeps only the last. */
  public static final String UPDATE_KEY = "live";

  public RunRequest(String id, Options options) {
    this(id, options, id);
  }

  public static RunRequest update(String id, Options options) {
    return new RunRequest(id, options, UPDATE_KEY);
  }
}
