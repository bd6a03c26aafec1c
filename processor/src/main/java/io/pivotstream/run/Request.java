package io.pivotstream.run;

import io.pivotstream.clustering.Options;

/** A command with its id and the service's defaults filled in. */
record Request(String id, Options options) {}
