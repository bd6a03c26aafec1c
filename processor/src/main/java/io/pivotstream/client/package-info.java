/**
 * API. Talks to a graph's topics from outside: sends edges, makes rules, asks for runs, reads
 * labels. Start at {@link io.pivotstream.client.KafkaSettings}, which everything here connects
 * through.
 */
@NullMarked
package io.pivotstream.client;

import org.jspecify.annotations.NullMarked;
