package dev.gatehouse.extensions.internal.deploy;

/** How closely a rollout is examined, beyond starting its versions and finding their classes. */
enum CheckLevel {
  /** It was accepted before, and this node only takes it up again: at a start, or in a retry. */
  NONE,
  /** Another node has accepted it. It is tried here too, as it may reach less from here. */
  TRIAL,
  /** This node is the first to see it. */
  FULL
}
