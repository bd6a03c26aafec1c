/** Internal. The commands that work on files alone. Start at {@code ClusterCommand}. */
@NullMarked
package io.pivotstream.cli.files;

import org.jspecify.annotations.NullMarked;
