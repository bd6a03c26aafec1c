/**
 * Reads Parquet as a table, and writes labels as Parquet. Start at {@link
 * io.pivotstream.files.parquet.ParquetTable}.
 *
 * <p>Apache Parquet's own classes decode the footer and every page. Its file reader is not used,
 * since that needs Hadoop's classes and holds a whole row group in memory. The jars are optional
 * dependencies, and nothing outside this package may name them.
 *
 * <p>Internal: its classes are public only for the rest of {@code files}.
 */
@NullMarked
package io.pivotstream.files.parquet;

import org.jspecify.annotations.NullMarked;
