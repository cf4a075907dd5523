package dev.gatehouse.web.internal.gateway;

import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Principal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;

/**
 * What an application is told of a user. Every header is always sent, since a proxy would otherwise
 * keep the client's. Values are percent-encoded UTF-8, so that they are ASCII and one line.
 */
final class IdentityHeaders {
  /** By default nginx fails on an answer whose headers pass 4 KiB. */
  static final int MAX_BYTES = 3400;

  private static final String INCOMPLETE = "Remote-Incomplete";
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  /** For a public path. */
  static final Map<String, String> NOBODY = of("", "", "", List.of(), List.of());

  private IdentityHeaders() {}

  static Map<String, String> of(Directory directory, Account account, Principal principal) {
    User user = account.user();
    String alias = user.alias();
    List<String> groups = new ArrayList<>();
    for (String id : principal.groupIds()) {
      Group group = directory.group(id);
      if (group != null) {
        groups.add(group.name());
      }
    }
    List<String> roles = new ArrayList<>();
    for (String id : principal.roleIds()) {
      Role role = directory.role(id);
      if (role != null) {
        roles.add(role.name());
      }
    }
    return of(
        user.name(),
        alias == null || alias.isBlank() ? user.name() : alias,
        Objects.requireNonNullElse(principal.attribute("email"), ""),
        groups,
        roles);
  }

  /** What does not fit is left out whole, and {@value #INCOMPLETE} names its header. */
  static Map<String, String> of(
      String user, String name, String email, List<String> groups, List<String> roles) {
    Map<String, String> headers = new LinkedHashMap<>();
    StringJoiner incomplete = new StringJoiner(",");
    String login = encode(user, true);
    headers.put("Remote-User", login);
    int room = MAX_BYTES - login.length();
    room -= put(headers, "Remote-Name", List.of(encode(name, false)), room / 3, incomplete);
    room -= put(headers, "Remote-Email", List.of(encode(email, false)), room / 3, incomplete);
    List<String> groupItems = items(groups);
    // Neither list can take more than half from the other.
    int forGroups = Math.min(room / 2, String.join(",", groupItems).length());
    room -= put(headers, "Remote-Roles", items(roles), room - forGroups, incomplete);
    put(headers, "Remote-Groups", groupItems, room, incomplete);
    headers.put(INCOMPLETE, incomplete.toString());
    return Collections.unmodifiableMap(headers);
  }

  /** Returns the room that it took. */
  private static int put(
      Map<String, String> headers,
      String name,
      List<String> items,
      int room,
      StringJoiner incomplete) {
    if (items.size() == 1 && items.get(0).length() <= room) {
      headers.put(name, items.get(0));
      return items.get(0).length();
    }
    StringBuilder value = new StringBuilder();
    for (String item : items) {
      String separator = value.isEmpty() ? "" : ",";
      if (value.length() + separator.length() + item.length() > room) {
        incomplete.add(name);
        break;
      }
      value.append(separator).append(item);
    }
    headers.put(name, value.toString());
    return value.length();
  }

  private static List<String> items(List<String> names) {
    List<String> items = new ArrayList<>(names.size());
    names.forEach(name -> items.add(encode(name, true)));
    Collections.sort(items);
    return items;
  }

  /** A space at either end is encoded too, or "admin " would arrive as "admin". */
  private static String encode(String text, boolean commas) {
    if (isPlain(text)) {
      return text;
    }
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    StringBuilder out = new StringBuilder(bytes.length);
    for (int i = 0; i < bytes.length; i++) {
      byte b = bytes[i];
      boolean inner = i > 0 && i < bytes.length - 1;

      if ((b > ' ' && b < 0x7f && b != '%' && !(commas && b == ',')) || (b == ' ' && inner)) {
        out.append((char) b);
      } else {
        out.append('%').append(HEX.toHexDigits(b));
      }
    }
    return out.toString();
  }

  private static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c <= ' ' || c >= 0x7f || c == '%' || c == ',') {
        return false;
      }
    }
    return true;
  }
}
