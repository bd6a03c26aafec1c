/**
 * Internal. A real Kafka broker inside this JVM, for trying pivotstream and for clustering files.
 * Start at {@link io.pivotstream.cli.broker.EmbeddedBroker}.
 */
@NullMarked
package io.pivotstream.cli.broker;

import org.jspecify.annotations.NullMarked;
