package io.pivotstream.clustering;

import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;

/**
 * What may differ from one run of a graph to the next.
 *
 * @param effort has no effect on {@link Method#PIVOT}
 * @param fresh whether to solve from nothing. Cluster ids still carry over.
 */
public record Options(Method method, Effort effort, boolean fresh) {
  public static final Options DEFAULT = new Options(Method.REFINED, Effort.NORMAL, false);

  /** Truncated-Pivot alone. */
  public static final Options PIVOT = new Options(Method.PIVOT, Effort.NORMAL, false);
}
