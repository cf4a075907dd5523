package dev.gatehouse.launcher.cli;

import java.util.Locale;

/** What a command line can name by its name or its id. */
public enum EntryNoun {
  USER,
  GROUP,
  ROLE,
  FUNCTION,
  RESOURCE;

  /** The route of all such entries. */
  public String all() {
    return "/" + this + "s";
  }

  /** The route of one, with a place for its id. */
  public String one() {
    return all() + "/{}";
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
