package dev.gatehouse.api.extension;

/** How a call to an extension point ended. */
public sealed interface Outcome<R> {
  /** No implementation is chosen: the point's owner decides by its own rules. */
  record BuiltIn<R>() implements Outcome<R> {}

  /** The implementation of this class answered. */
  record Answered<R>(String className, R value) implements Outcome<R> {}

  /**
   * The implementation is missing, threw, returned null or overran its deadline. Where access is at
   * stake, this means deny.
   *
   * @param cause a sentence for people, without the pack's secrets
   */
  record Failed<R>(String className, String cause) implements Outcome<R> {}
}
