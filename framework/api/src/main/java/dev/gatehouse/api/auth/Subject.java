package dev.gatehouse.api.auth;

import dev.gatehouse.api.directory.Attributes;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** The user a question is about, as the directory stood when it was asked. Immutable. */
@ProviderType
public interface Subject {
  String id();

  /** The login name. */
  String name();

  /** The groups the user is a member of. */
  Set<String> groupIds();

  /** The user's groups and all groups above them. */
  Set<String> enclosingGroupIds();

  /** The effective roles: the user's own and those inherited through groups. */
  Set<String> roleIds();

  /** The user's attributes. */
  default Attributes attributes() {
    return Attributes.NONE;
  }

  /** The first value of an attribute, or null if the user has none. */
  default @Nullable String attribute(String name) {
    return attributes().first(name);
  }
}
