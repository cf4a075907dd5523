package dev.gatehouse.sample.scim;

import dev.gatehouse.api.directory.EntryKind;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A kind of resource, and the attributes that its paths can name. */
enum ResourceType {
  USER("User", EntryKind.USER, "userName"),
  GROUP("Group", EntryKind.GROUP, "displayName");

  private static final Pattern NAME = Pattern.compile("\\$?[\\p{L}_][\\p{L}\\p{N}_-]*");
  private static final Pattern URI_SCHEME = Pattern.compile("(?i)urn:|https?://");
  private static final int MAX_STEPS = 8;

  private final String label;
  private final EntryKind kind;
  private final String nameAttribute;

  ResourceType(String label, EntryKind kind, String nameAttribute) {
    this.label = label;
    this.kind = kind;
    this.nameAttribute = nameAttribute;
  }

  String label() {
    return label;
  }

  EntryKind kind() {
    return kind;
  }

  /** The attribute that is the entry's name in the directory. */
  String nameAttribute() {
    return nameAttribute;
  }

  String endpoint() {
    return "/" + label + "s";
  }

  String location(String baseUrl, String id) {
    return baseUrl
        + endpoint()
        + "/"
        + URLEncoder.encode(id, StandardCharsets.UTF_8).replace("+", "%20");
  }

  Attribute schema() {
    return this == USER ? CoreSchemas.USER : CoreSchemas.GROUP;
  }

  List<Attribute> extensions() {
    return this == USER ? List.of(CoreSchemas.ENTERPRISE_USER) : List.of();
  }

  /** A schema's id is a URI. Most are URNs, and some are URLs. */
  static boolean isUri(String text) {
    return URI_SCHEME.matcher(text).lookingAt();
  }

  /** The extension with this URN, which need not have a definition. */
  Attribute extension(String urn) {
    return extensions().stream()
        .filter(each -> each.name().equalsIgnoreCase(urn))
        .findFirst()
        .orElseGet(() -> Attribute.undefined(urn));
  }

  /**
   * The attributes that a path without a filter leads through, from the top of a resource.
   *
   * @return null if there is no such attribute
   */
  @Nullable List<Attribute> resolve(String path) {
    if (!isUri(path)) {
      return resolveShort(path);
    }
    int colon = path.lastIndexOf(':');
    String urn = path.substring(0, colon);
    String names = path.substring(colon + 1);
    if (urn.equalsIgnoreCase(schema().name())) {
      return resolveShort(names);
    }
    // Nothing marks where a URN ends, but by custom its last part is a version or a resource type.
    if (names.equalsIgnoreCase(label) || names.matches("[\\d.]+")) {
      return path.equalsIgnoreCase(schema().name()) ? null : List.of(extension(path));
    }
    return isUri(urn) ? prefixed(extension(urn), names) : null;
  }

  /** Entra names the manager without the URN of its extension. */
  private @Nullable List<Attribute> resolveShort(String names) {
    Attribute common =
        new Attribute("", Attribute.Type.COMPLEX, "", Set.of(), CoreSchemas.COMMON, List.of());
    return Stream.concat(
            Stream.of(schema(), common).flatMap(each -> Stream.ofNullable(below(each, names))),
            extensions().stream().flatMap(each -> Stream.ofNullable(prefixed(each, names))))
        .findFirst()
        .orElse(null);
  }

  private static @Nullable List<Attribute> prefixed(Attribute extension, String names) {
    List<Attribute> steps = below(extension, names);
    return steps == null ? null : Stream.concat(Stream.of(extension), steps.stream()).toList();
  }

  /** As {@link #resolve}, for names separated by dots below an attribute. */
  static @Nullable List<Attribute> below(Attribute parent, String names) {
    List<Attribute> steps = new ArrayList<>();
    Attribute step = parent;
    for (String name : names.split("\\.", MAX_STEPS)) {
      step = NAME.matcher(name).matches() ? step.child(name) : null;
      if (step == null) {
        return null;
      }
      steps.add(step);
    }
    return steps;
  }
}
