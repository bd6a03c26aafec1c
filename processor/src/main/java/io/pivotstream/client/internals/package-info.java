/**
 * Internal. Creates, checks, reads and writes topics, and explains the failures of Kafka's clients.
 * Start at {@code TopicSpec}, which says what each kind of topic needs.
 */
@NullMarked
package io.pivotstream.client.internals;

import org.jspecify.annotations.NullMarked;
