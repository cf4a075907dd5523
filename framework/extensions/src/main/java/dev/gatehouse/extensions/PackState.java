package dev.gatehouse.extensions;

import java.util.Set;

/**
 * Where a pack, or one version of it, stands on one node. This is the one description of the
 * lifecycle.
 *
 * <pre>
 * deploy ──&gt; STARTING ──&gt; ACTIVE &lt;──&gt; DEGRADED
 *             │  ^  │       │             │
 *             v  │  v       v             v
 *        WAITING,  SHADOW ──&gt;   STOPPED
 *        FAILED
 * </pre>
 *
 * <p>A version is one jar with one set of settings, running as a bundle of its own. It is started
 * once and stopped once. So every update, rollback, change of settings, promotion and retry begins
 * at {@link #STARTING} with a fresh copy, beside the version that serves.
 *
 * <p>A pack has the state of its serving version, whatever becomes of later attempts. Only a pack
 * without one is {@link #WAITING}, {@link #FAILED} or {@link #SHADOW}.
 *
 * <p>No state is stored. The database says which version every node should serve, and why the last
 * attempt did not start; each node moves towards that, and works out the state by {@link #of}.
 */
public enum PackState {
  /** It runs and is being checked. Nobody sees its services or choices, and no status shows it. */
  STARTING,
  /** It lacks a package, a class or a service, and is started again when another pack arrives. */
  WAITING,
  /** It was refused. One that has served before is tried again at growing intervals. */
  FAILED,
  /**
   * It runs as hidden as a starting version does, and is asked questions that it does not decide.
   */
  SHADOW,
  /** It serves. */
  ACTIVE,
  /**
   * It serves, but a class of it that is in force cannot answer. If the constructor failed, a fresh
   * copy is tried at growing intervals.
   */
  DEGRADED,
  /**
   * It takes no more calls, and is removed after the last one. A safe start leaves every pack so.
   */
  STOPPED;

  /** What a node knows of a pack. */
  public enum Fact {
    /** A version serves on this node. */
    SERVES,
    /** It holds a class that is in force and cannot answer. */
    DENIES,
    /** A version is stored, or an attempt, and this node runs packs. */
    WANTED,
    /** The last attempt named something that it lacks. */
    LACKS,
    /** A version is in a shadow run. */
    REHEARSED
  }

  public static PackState of(Set<Fact> facts) {
    if (facts.contains(Fact.SERVES)) {
      return facts.contains(Fact.DENIES) ? DEGRADED : ACTIVE;
    }
    if (facts.contains(Fact.WANTED)) {
      return facts.contains(Fact.LACKS) ? WAITING : FAILED;
    }
    return facts.contains(Fact.REHEARSED) ? SHADOW : STOPPED;
  }
}
