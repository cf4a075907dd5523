package dev.gatehouse.extensions.internal.link;

import java.util.Collection;
import java.util.stream.Collectors;

/**
 * A reference in a pack's code that would throw when it is reached.
 *
 * @param user the class that holds the reference
 * @param lack what it needs, as the object of a sentence
 * @param absentClass whether a whole class is missing, which another pack could yet bring
 */
public record LinkFault(String user, String lack, boolean absentClass) {
  private static final int MAX_NAMED = 3;

  /** One sentence about the first few, and one about what to do. */
  public static String describe(Collection<LinkFault> faults) {
    return list(faults) + ". Put the libraries that it was compiled against into the jar";
  }

  public static String list(Collection<LinkFault> faults) {
    int more = faults.size() - MAX_NAMED;
    return faults.stream()
            .limit(MAX_NAMED)
            .map(fault -> fault.words())
            .collect(Collectors.joining("; "))
        + (more > 0 ? "; and " + more + " more" : "");
  }

  private String words() {
    // A class that the host looked for is its own user.
    return (lack.startsWith("the class " + user + ",") ? "It" : user) + " needs " + lack;
  }
}
