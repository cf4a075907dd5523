package dev.gatehouse.web.internal.route;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.host.Sha256;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Store;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The present {@code ETag} of an entry, or null if there is no such entry. A tag is made from the
 * entry's fields and from every set that a route can replace on it. So it is the same on all nodes,
 * and changes with the entry whoever wrote it, outside SQL included.
 */
public final class EntityTags {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Store store;

  public EntityTags(Store store) {
    this.store = store;
  }

  /** It leaves the password out, or whoever may read users could test guesses against it. */
  public @Nullable String user(String id) {
    Account account = store.snapshot().directory().account(id);
    return account == null ? null : tag(account.user());
  }

  public @Nullable String group(String id) {
    Directory directory = store.snapshot().directory();
    Group group = directory.group(id);
    return group == null ? null : tag(List.of(group, sum(directory.memberIds(id))));
  }

  public @Nullable String role(String id) {
    Directory directory = store.snapshot().directory();
    Role role = directory.role(id);
    return role == null
        ? null
        : tag(
            List.of(role, sum(directory.userIdsWithRole(id)), sum(directory.groupIdsWithRole(id))));
  }

  public @Nullable String function(String id) {
    FunctionNode function = store.snapshot().directory().function(id);
    return function == null ? null : tag(function);
  }

  public @Nullable String resource(String id) {
    ResourceNode node = store.snapshot().resources().node(id);
    return node == null ? null : tag(node);
  }

  /** The tag of any value that can be written as JSON. */
  public static String tag(Object value) {
    try {
      byte[] digest = Sha256.newDigest().digest(JSON.writeValueAsBytes(value));
      return '"' + HexFormat.of().formatHex(digest, 0, 12) + '"';
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The same in any order, so that a group of everyone needs no sorting. */
  private static long sum(Set<String> ids) {
    MessageDigest digest = Sha256.newDigest();
    long sum = 0;
    for (String id : ids) {
      sum += ByteBuffer.wrap(digest.digest(id.getBytes(StandardCharsets.UTF_8))).getLong();
    }
    return sum;
  }
}
