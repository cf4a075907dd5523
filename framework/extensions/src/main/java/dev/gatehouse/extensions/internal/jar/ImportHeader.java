package dev.gatehouse.extensions.internal.jar;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.osgi.framework.Constants;

/** Mends an Import-Package header that would have a pack wait for what it has already. */
final class ImportHeader {
  /** Up to a comma that is not in quotes. */
  private static final Pattern CLAUSE = Pattern.compile("(?:[^,\"]++|\"[^\"]*+\")++");

  private final List<String> declared;
  private final List<String> mended = new ArrayList<>();

  /**
   * @param own the names of the jar's own classes
   * @param embedded the names of its libraries' classes
   */
  ImportHeader(Attributes headers, Set<String> own, Set<String> embedded) {
    declared = clauses(headers, Constants.IMPORT_PACKAGE);
    // An author who writes the class path has seen to the libraries' imports too.
    Set<String> ofLibraries =
        headers.getValue(Constants.BUNDLE_CLASSPATH) == null ? packagesOf(embedded) : Set.of();
    Set<String> unshared = packagesOf(own);
    clauses(headers, Constants.EXPORT_PACKAGE).forEach(one -> unshared.removeAll(namesIn(one)));
    for (String clause : declared) {
      List<String> names = namesIn(clause);
      if (names.stream().allMatch(name -> ofLibraries.contains(name) || isInsideJdk(name))) {
        continue;
      }
      // Shading copies packages in after the header was written.
      boolean shaded = unshared.containsAll(names) && !clause.contains("resolution:");
      mended.add(shaded ? clause + ";resolution:=optional" : clause);
    }
  }

  boolean needMending() {
    return !mended.equals(declared);
  }

  /** The header, with these packages too. */
  String with(Collection<String> packages) {
    List<String> clauses = new ArrayList<>(mended);
    Set<String> named = new HashSet<>();
    mended.forEach(clause -> named.addAll(namesIn(clause)));
    packages.stream().filter(named::add).forEach(clauses::add);
    return String.join(",", clauses);
  }

  /** No bundle exports such a package, and a pack's class loader finds it without an import. */
  private static boolean isInsideJdk(String name) {
    return ModuleLayer.boot().modules().stream()
        .anyMatch(module -> module.getPackages().contains(name) && !module.isExported(name));
  }

  private static Set<String> packagesOf(Set<String> classes) {
    return classes.stream()
        .map(JarContents::packageOf)
        .collect(Collectors.toCollection(HashSet::new));
  }

  private static List<String> clauses(Attributes headers, String header) {
    return CLAUSE
        .matcher(Objects.requireNonNullElse(headers.getValue(header), ""))
        .results()
        .map(MatchResult::group)
        .map(String::strip)
        .filter(clause -> !clause.isEmpty())
        .toList();
  }

  private static List<String> namesIn(String clause) {
    return List.of(clause.replaceFirst(";[^;]*=.*", "").split("\\s*;\\s*"));
  }
}
