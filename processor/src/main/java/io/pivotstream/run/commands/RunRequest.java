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

  /** A failure must not displace the last success, which says what the labels obey. */
  public static final String FAILED_UPDATE_KEY = "live-failed";

  public RunRequest(String id, Options options) {
    this(id, options, id);
  }

  public static RunRequest update(String id, Options options) {
    return new RunRequest(id, options, UPDATE_KEY);
  }

  /** The key of its summary if it fails. */
  public String failureKey() {
    return key.equals(id) ? key : FAILED_UPDATE_KEY;
  }
}
