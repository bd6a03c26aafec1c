/**
 * Internal. Talks to a schema registry through Confluent's REST API. Start at {@code SchemaCache}.
 */
@NullMarked
package io.pivotstream.client.internals.registry;

import org.jspecify.annotations.NullMarked;
