package io.pivotstream.files.formats;

import java.util.List;
import java.util.Map;

/**
 * All that reading a file of labels gave.
 *
 * @param clusters each vertex's, in the file's order
 * @param description one line that says how the file was read and what it holds
 * @param notices what was left out or guessed
 */
public record CollectedLabels(
    Map<String, String> clusters, String description, List<String> notices) {}
