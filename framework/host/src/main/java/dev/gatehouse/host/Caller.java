package dev.gatehouse.host;

import org.jspecify.annotations.Nullable;

/**
 * Who is asking.
 *
 * @param userId the user whose rights apply, or null for a trusted caller
 * @param name how the audit log names the caller
 * @param conditions throws unless the caller may still do what they asked for
 */
public record Caller(Kind kind, @Nullable String userId, String name, Runnable conditions) {
  private static final Runnable NONE = () -> {};

  /** How the caller was recognised. */
  public enum Kind {
    LOGIN,
    SERVICE_TOKEN,
    OPERATOR,
    PACK,
    SYSTEM
  }

  /** The local command line, which holds the home's owner-only token. */
  public static final Caller OPERATOR = new Caller(Kind.OPERATOR, null, "operator:local");

  public Caller(Kind kind, @Nullable String userId, String name) {
    this(kind, userId, name, NONE);
  }

  public static Caller login(String userId, String userName) {
    return new Caller(Kind.LOGIN, userId, userName);
  }

  public static Caller pack(String packName) {
    return new Caller(Kind.PACK, null, "pack:" + packName);
  }

  /** A part of the host acting by itself, such as the folder watcher or a sync job. */
  public static Caller system(String part) {
    return new Caller(Kind.SYSTEM, null, "system:" + part);
  }

  /** This caller with one more condition, which throws a refusal unless it holds. */
  public Caller requiring(Runnable condition) {
    return new Caller(
        kind,
        userId,
        name,
        () -> {
          conditions.run();
          condition.run();
        });
  }

  /**
   * Throws a refusal unless the caller may still do what they asked for. Time passes between a
   * request and its work, so whoever changes something calls this at the last moment: inside the
   * transaction, where there is one.
   */
  public void confirm() {
    conditions.run();
  }

  @Override
  public String toString() {
    return name;
  }

  /** Whether the caller holds every right: the operator, a pack or the host itself. */
  public boolean trusted() {
    return kind != Kind.LOGIN && kind != Kind.SERVICE_TOKEN;
  }
}
