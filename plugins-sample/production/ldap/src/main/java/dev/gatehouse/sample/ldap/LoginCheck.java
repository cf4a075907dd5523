package dev.gatehouse.sample.ldap;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.auth.LoginThrottle;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.ldap.BindRefusal;
import dev.gatehouse.ldap.DirectoryLayout;
import dev.gatehouse.ldap.Mappings;
import dev.gatehouse.ldap.RangedValues;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides one login on one server. */
final class LoginCheck {
  /** Someone's entry, the DNs of their groups, and what the settings make of both. */
  record Person(String dn, List<String> groupDns, ExternalUser profile) {}

  /** The answer for the host, and the person if they were read. */
  record Finding(AuthenticationResult result, @Nullable Person person) {}

  private static final String UNKNOWN = "the directory has no person of that name";

  private final DirectoryLayout layout;
  private final UserLookup lookup;
  private final @Nullable DirectBind direct;
  private final Mappings mappings;
  private final String source;
  private final int pageSize;
  private final boolean keepUnmapped;
  private final boolean localFallback;
  private final boolean anonymous;
  private final boolean readsGroups;

  /** Groups are read only for the mappings, unless they are to be shown. */
  LoginCheck(PackSettings settings, DirectoryLayout layout, boolean anonymous, boolean showGroups) {
    this.layout = layout;
    this.anonymous = anonymous;
    lookup = new UserLookup(settings, layout);
    direct = DirectBind.of(settings);
    mappings = new Mappings(settings);
    source = settings.required("source");
    pageSize = settings.number("page-size", 0, 100_000);
    keepUnmapped = settings.flag("keep-unmapped");
    localFallback = settings.flag("local-fallback");
    readsGroups = showGroups || !mappings.mappedDns().isEmpty();
  }

  /** Where users bind directly and search for themselves, anonymous may see nothing. */
  boolean searchesAsUser() {
    return direct != null && anonymous;
  }

  Finding logIn(ServerPools replica, String typed, byte[] password, LoginThrottle throttle)
      throws LDAPException {
    // A server that stops reading at such a character would take endless names for one.
    if (typed.strip().chars().anyMatch(Character::isISOControl)) {
      return unknown(UNKNOWN);
    }
    return direct == null
        ? searchThenBind(replica, typed, password, throttle)
        : bindThenSearch(replica, direct, typed, password, throttle);
  }

  /** What a login with the right password would find. */
  Finding lookUp(ServerPools replica, String typed) throws LDAPException {
    return replica.asService(
        connection -> {
          List<Entry> found = lookup.find(connection, List.of(typed));
          Finding refusal = found.isEmpty() ? unknown(UNKNOWN) : refusal(found);
          if (refusal == null) {
            return accept(connection, found.get(0), typed);
          }
          return found.size() == 1
              ? new Finding(refusal.result(), read(connection, found.get(0), typed))
              : refusal;
        });
  }

  private Finding searchThenBind(
      ServerPools replica, String typed, byte[] password, LoginThrottle throttle)
      throws LDAPException {
    List<Entry> found = replica.asService(connection -> lookup.find(connection, List.of(typed)));
    // Unknown names share their count too, or the throttle would tell who exists.
    String name = found.size() == 1 ? layout.name(found.get(0)) : null;
    if (!throttle.admits(name == null ? WindowsName.stem(typed) : name)) {
      return reject("throttled");
    }
    Finding refusal = found.isEmpty() ? unknown(UNKNOWN) : refusal(found);
    if (refusal != null) {
      return refusal;
    }
    Entry entry = found.get(0);
    BindRefusal refused =
        replica
            .asUser(
                connection ->
                    Optional.ofNullable(BindRefusal.tryBind(connection, entry.getDN(), password)))
            .orElse(null);
    if (refused != null) {
      // OpenLDAP calls a locked account's password wrong, unless it is set up to say more.
      boolean locked = !refused.ofAccount() && entry.hasAttribute("pwdAccountLockedTime");
      return reject(
          who(entry) + ": " + refused.reason() + (locked ? ", or the account is locked" : ""));
    }
    return replica.asService(connection -> accept(connection, entry, typed));
  }

  private Finding bindThenSearch(
      ServerPools replica,
      DirectBind pattern,
      String typed,
      byte[] password,
      LoginThrottle throttle)
      throws LDAPException {
    if (!throttle.admits(WindowsName.stem(typed))) {
      return reject("throttled");
    }
    return replica.asUser(
        connection -> {
          String why = UNKNOWN;
          for (String bindName : pattern.bindNames(typed)) {
            BindRefusal refused = BindRefusal.tryBind(connection, bindName, password);
            if (refused == null) {
              List<Entry> found = lookup.find(connection, pattern.searchNames(typed, bindName));
              Finding refusal = refusalOfBound(connection, found, bindName, password);
              if (refusal != null) {
                return refusal;
              }
              return anonymous
                  ? accept(connection, found.get(0), typed)
                  : replica.asService(service -> accept(service, found.get(0), typed));
            }
            if (refused.ofAccount() || pattern.isSpelledOut(typed)) {
              return unknown("user " + bindName + ": " + refused.reason());
            }
            // The name is left out: it may be a password that was typed into the wrong field.
            why = UNKNOWN + ", or " + refused.reason();
          }
          return unknown(why);
        });
  }

  private @Nullable Finding refusalOfBound(
      LDAPConnection connection, List<Entry> found, String bindName, byte[] password)
      throws LDAPException {
    String bound = "user " + bindName + " gave the right password, but ";
    if (found.isEmpty()) {
      return reject(bound + "is not among the people that base-dn and user-filter select");
    }
    if (found.size() == 1 && !DirectBind.boundAs(connection, found.get(0), bindName, password)) {
      return reject(bound + "user-filter finds someone else, " + found.get(0).getDN());
    }
    return refusal(found);
  }

  /** Null if these entries are one person who may log in. */
  private @Nullable Finding refusal(List<Entry> found) {
    Entry first = found.get(0);
    if (found.size() > 1) {
      return reject(who(first) + ": the same name also finds " + found.get(1).getDN());
    }
    String barred = layout.barred(first, Instant.now());
    return barred == null ? null : reject(who(first) + ": " + barred);
  }

  private Finding accept(LDAPConnection connection, Entry entry, String typed)
      throws LDAPException {
    Person person = read(connection, entry, typed);
    return new Finding(AuthenticationResult.accept(person.profile()), person);
  }

  private Person read(LDAPConnection connection, Entry entry, String typed) throws LDAPException {
    Map<String, String> groups =
        readsGroups ? Memberships.of(connection, layout, pageSize, entry) : Map.of();
    ExternalUser user =
        new ExternalUser(
                source,
                layout.id(entry),
                Objects.requireNonNullElse(layout.name(entry), typed),
                layout.alias(entry),
                mappings.groupIds(groups.keySet()),
                mappings.roleIds(groups.keySet()))
            .withAttributes(layout.userAttributes(RangedValues.complete(entry, connection)));
    if (keepUnmapped) {
      Set<String> mapped = mappings.mappedDns();
      user =
          user.managing(
              Objects.requireNonNullElse(mappings.groupIds(mapped), List.of()),
              Objects.requireNonNullElse(mappings.roleIds(mapped), List.of()));
    }
    return new Person(entry.getDN(), List.copyOf(groups.values()), user);
  }

  private String who(Entry entry) {
    String name = layout.name(entry);
    return name == null ? entry.getDN() : "user " + name + " (" + entry.getDN() + ")";
  }

  private Finding unknown(String reason) {
    return localFallback
        ? new Finding(AuthenticationResult.abstain().because(reason), null)
        : reject(reason);
  }

  private static Finding reject(String reason) {
    return new Finding(AuthenticationResult.reject().because(reason), null);
  }
}
