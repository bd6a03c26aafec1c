/** Internal. The probes, the status and the Prometheus metrics. Start at {@code InstanceRoutes}. */
@NullMarked
package io.pivotstream.http.monitoring;

import org.jspecify.annotations.NullMarked;
