/**
 * Benchmarks, with their baselines and peers. Each is a subcommand of {@link
 * io.pivotstream.benchmarks.Benchmarks} that fills in a {@link io.pivotstream.benchmarks.Report}.
 */
@NullMarked
package io.pivotstream.benchmarks;

import org.jspecify.annotations.NullMarked;
