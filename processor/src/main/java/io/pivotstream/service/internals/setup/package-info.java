/**
 * Internal. Creates, opens and resets a graph in Kafka, before any stream runs. Start at {@code
 * GraphSetup}. {@code StoredSetting} lists the options that a graph keeps, and {@code StoredGraph}
 * is their record in the {@code SettingsTopic}.
 */
@NullMarked
package io.pivotstream.service.internals.setup;

import org.jspecify.annotations.NullMarked;
