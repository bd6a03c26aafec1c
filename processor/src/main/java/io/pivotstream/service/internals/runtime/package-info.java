/**
 * Internal. Configures a running instance and watches over it. Start at {@code StreamsProperties}.
 */
@NullMarked
package io.pivotstream.service.internals.runtime;

import org.jspecify.annotations.NullMarked;
