package io.pivotstream.clustering.rules;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/**
 * Which node holds each of the {@link ExclusionTokens} in each cluster, as nodes move. Not
 * thread-safe.
 */
public final class TokenHolders {
  /** No node is in the way. */
  public static final int FREE = -1;

  private final ExclusionTokens tokens;
  private final Long2IntOpenHashMap holders = new Long2IntOpenHashMap();

  /** With no node in any cluster yet. */
  TokenHolders(ExclusionTokens tokens) {
    this.tokens = tokens;
    holders.defaultReturnValue(FREE);
  }

  /** Of each node's cluster, in a clustering that repeats no token. */
  public static TokenHolders of(ExclusionTokens tokens, int[] clusters) {
    TokenHolders tokenHolders = new TokenHolders(tokens);
    tokens.holders().forEach(node -> tokenHolders.enter(node, clusters[node]));
    return tokenHolders;
  }

  /** A member of the cluster, other than the node itself, that shares a token with the node. */
  public int rival(int node, int cluster) {
    for (int position = tokens.first(node); position < tokens.end(node); position++) {
      int holder = holders.get(key(position, cluster));
      if (holder != FREE && holder != node) {
        return holder;
      }
    }
    return FREE;
  }

  public boolean admits(int node, int cluster) {
    return rival(node, cluster) == FREE;
  }

  /** Notes a move to a cluster that {@link #admits} the node. */
  public void move(int node, int from, int to) {
    for (int position = tokens.first(node); position < tokens.end(node); position++) {
      holders.remove(key(position, from));
    }
    enter(node, to);
  }

  void enter(int node, int cluster) {
    for (int position = tokens.first(node); position < tokens.end(node); position++) {
      holders.put(key(position, cluster), node);
    }
  }

  private long key(int position, int cluster) {
    return (long) tokens.token(position) << Integer.SIZE | cluster;
  }
}
