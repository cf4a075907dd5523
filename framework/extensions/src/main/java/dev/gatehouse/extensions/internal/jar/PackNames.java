package dev.gatehouse.extensions.internal.jar;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarInputStream;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;
import org.osgi.framework.Version;

/** Works out a pack's name and version from its manifest, or else from its file's name. */
public final class PackNames {
  private static final int MAX_LENGTH = 200;
  private static final Pattern VALID = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.-]*");
  private static final Pattern NUMBER = Pattern.compile("(?<=.)[-_]v?(\\d+)(?=[.-]|$)");
  private static final Pattern DOTTED = Pattern.compile("\\d+\\.\\d.*");
  private static final Pattern QUALIFIER =
      Pattern.compile(
          "(?i)[abmrv]\\d+|(rc|cr|sp|alpha|beta|build|dev|pre|preview|hotfix|fix|patch|snapshot|final|release|ga|x"
              + "|all|fat|shaded|uber|jar|with|dependencies|dirty)?\\d*|g?[0-9a-f]{7,40}");
  private static final Pattern NUMBERS =
      Pattern.compile("(\\d{1,9})(?:\\.(\\d{1,9}))?(?:\\.(\\d{1,9}))?[.-]?(.*)", Pattern.DOTALL);

  private record Stem(String name, String version) {}

  private PackNames() {}

  public static boolean isValid(String name) {
    return name.length() <= MAX_LENGTH && VALID.matcher(name).matches();
  }

  /** The name in the manifest, or null. */
  static @Nullable String declared(Attributes headers) {
    String name = headers.getValue(Constants.BUNDLE_SYMBOLICNAME);
    if (name == null) {
      name = headers.getValue("Automatic-Module-Name");
    }
    return name == null ? null : name.split(";", 2)[0].strip();
  }

  /** The name in a jar that may be cut short, whose manifest comes first and often survives. */
  public static @Nullable String declared(Path damaged) {
    try (InputStream file = Files.newInputStream(damaged);
        JarInputStream in =
            new JarInputStream(new ByteArrayInputStream(file.readNBytes(1 << 15)), false)) {
      Manifest manifest = in.getManifest();
      String name = manifest == null ? null : declared(manifest.getMainAttributes());
      return name != null && isValid(name) ? name : null;
    } catch (IOException | IllegalArgumentException e) {
      return null;
    }
  }

  /** The file's name without its version, its ending or a browser's "(1)". */
  public static String ofFile(String fileName) {
    String name =
        split(stem(fileName))
            .name()
            .replaceAll("[^\\p{L}\\p{N}_.-]+", "-")
            .replaceAll("^[.-]+", "");
    return isValid(name) ? name : "unnamed";
  }

  static String plainVersion(Attributes headers, String fileName) {
    String declared = headers.getValue(Attributes.Name.IMPLEMENTATION_VERSION);
    if (declared != null && !declared.isBlank()) {
      return declared.strip();
    }
    return split(stem(fileName)).version();
  }

  /**
   * The version starts at the first dotted number that has only qualifiers after it, or else at the
   * last dotted one. A number without a dot starts it only if nothing but qualifiers follows, so
   * that in {@code policy-2024-hr} it is part of the name.
   */
  private static Stem split(String stem) {
    Stem dotted = null;
    Stem whole = null;
    for (Matcher number = NUMBER.matcher(stem); number.find(); ) {
      Stem here = new Stem(stem.substring(0, number.start()), stem.substring(number.start(1)));
      boolean onlyQualifiers =
          Stream.of(here.version().split("[-_.+]")).allMatch(QUALIFIER.asMatchPredicate());
      if (DOTTED.matcher(here.version()).matches()) {
        if (onlyQualifiers) {
          return here;
        }
        dotted = here;
      } else if (onlyQualifiers && whole == null) {
        whole = here;
      }
    }
    return dotted != null ? dotted : whole != null ? whole : new Stem(stem, "0.0.0");
  }

  /**
   * Whether the file is named like the one from which a pack took its name. Release 1.0.0 cut a
   * name at its first number, and such a pack keeps the short name through its updates.
   */
  public static boolean continues(String fileName, String pack, String packFileName) {
    String name = ofFile(fileName);
    return name.equals(ofFile(packFileName)) && name.matches(Pattern.quote(pack) + "[-_]v?\\d.*");
  }

  /** The nearest OSGi version to any text, such as {@code 1.2.0.SNAPSHOT} for "1.2-SNAPSHOT". */
  public static Version osgiVersion(String text) {
    Matcher parts = NUMBERS.matcher(text);
    if (!parts.matches()) {
      return Version.emptyVersion;
    }
    return new Version(
        number(parts.group(1)),
        number(parts.group(2)),
        number(parts.group(3)),
        parts.group(4).replaceAll("[^\\w-]", "_"));
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private static String stem(String fileName) {
    return fileName.replaceFirst("(?i)( ?\\(\\d+\\))?\\.jar$", "");
  }

  /**
   * The words of a file's version that may as well be part of a name, as in {@code rules-1.0-hr}.
   */
  public static List<String> variant(String fileName) {
    return Stream.of(split(stem(fileName)).version().split("[-_.+]"))
        .filter(QUALIFIER.asMatchPredicate().negate())
        .map(word -> word.replaceAll("\\d", ""))
        .toList();
  }
}
