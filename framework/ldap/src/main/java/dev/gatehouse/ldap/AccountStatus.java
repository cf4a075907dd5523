package dev.gatehouse.ldap;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.util.StaticUtils;
import dev.gatehouse.api.module.PackSettings;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which directories say that an account is disabled or has expired. A lock-out after
 * wrong passwords and an expired password are not among them: those pass, and the person has not
 * left.
 */
final class AccountStatus {
  private static final String DISABLED = "is disabled";
  private static final String EXPIRED = "has expired";
  private static final String NOT_YET = "is not valid yet";
  private static final Instant WINDOWS_EPOCH = Instant.parse("1601-01-01T00:00:00Z");

  private interface Condition {
    boolean holds(String value, Entry entry, Instant now) throws ParseException;
  }

  private record Rule(String attribute, String verdict, Condition condition) {}

  private static final List<Rule> RULES =
      List.of(
          // Active Directory and AD LDS
          bit("userAccountControl", 0x2),
          flag("msDS-UserAccountDisabled"),
          new Rule("accountExpires", EXPIRED, (value, entry, now) -> pastFileTime(value, now)),
          // The password policy of OpenLDAP and others. The year 0 is a lock that never ends.
          new Rule(
              "pwdAccountLockedTime", DISABLED, (value, entry, now) -> value.startsWith("0000")),
          start("pwdStartTime"),
          end("pwdEndTime"),
          // shadowAccount
          new Rule("shadowExpire", EXPIRED, (value, entry, now) -> pastDay(value, now)),
          new Rule("shadowInactive", "was inactive too long", AccountStatus::inactive),
          // 389 Directory Server and FreeIPA
          flag("nsAccountLock"),
          // MIT Kerberos, then Heimdal and ApacheDS
          end("krbPrincipalExpiration"),
          bit("krbTicketFlags", 0x40),
          start("krb5ValidStart"),
          end("krb5ValidEnd"),
          bit("krb5KDCFlags", 0x80),
          flag("krb5AccountDisabled"),
          // eDirectory
          flag("loginDisabled"),
          start("loginActivationTime"),
          end("loginExpirationTime"),
          // OpenDJ and PingDirectory
          flag("ds-pwp-account-disabled"),
          end("ds-pwp-account-expiration-time"),
          // Samba's schema for other servers
          new Rule("sambaAcctFlags", DISABLED, (value, entry, now) -> value.contains("D")),
          new Rule("sambaKickoffTime", EXPIRED, (value, entry, now) -> pastSecond(value, now)),
          // Oracle and IBM
          new Rule(
              "orclIsEnabled", DISABLED, (value, entry, now) -> value.equalsIgnoreCase("disabled")),
          flag("ibm-pwdAccountLocked"));

  private final List<Rule> rules;

  AccountStatus(PackSettings settings) {
    List<String> ignored = settings.list("ignore-status");
    List<String> known = RULES.stream().map(Rule::attribute).toList();
    for (String attribute : ignored) {
      if (known.stream().noneMatch(attribute::equalsIgnoreCase)) {
        throw PackSettings.invalid(
            "ignore-status", "takes only " + String.join(", ", known) + ", and not " + attribute);
      }
    }
    rules =
        RULES.stream()
            .filter(rule -> ignored.stream().noneMatch(rule.attribute()::equalsIgnoreCase))
            .toList();
  }

  List<String> attributes() {
    List<String> names = new ArrayList<>(List.of("shadowLastChange", "shadowMax"));
    rules.forEach(rule -> names.add(rule.attribute()));
    return names;
  }

  @Nullable String barred(Entry entry, Instant now) {
    for (Rule rule : rules) {
      for (String value : LdapEntries.values(entry, rule.attribute())) {
        try {
          if (rule.condition().holds(value.strip(), entry, now)) {
            return "the account " + rule.verdict() + " (" + rule.attribute() + ")";
          }
        } catch (ParseException | NumberFormatException e) {
          return "the account's " + rule.attribute() + " cannot be read";
        }
      }
    }
    return null;
  }

  private static Rule bit(String attribute, int mask) {
    return new Rule(
        attribute, DISABLED, (value, entry, now) -> (Long.parseLong(value) & mask) != 0);
  }

  private static Rule flag(String attribute) {
    return new Rule(
        attribute,
        DISABLED,
        (value, entry, now) ->
            List.of("true", "yes", "on", "1").contains(value.toLowerCase(Locale.ROOT)));
  }

  private static Rule start(String attribute) {
    return new Rule(attribute, NOT_YET, (value, entry, now) -> now.isBefore(time(value)));
  }

  /** Kerberos writes "never" as the start of 1970. */
  private static Rule end(String attribute) {
    return new Rule(
        attribute,
        EXPIRED,
        (value, entry, now) -> !time(value).equals(Instant.EPOCH) && !now.isBefore(time(value)));
  }

  /** The syntax lets minutes and seconds be left out, and the SDK's parser does not. */
  private static Instant time(String value) throws ParseException {
    String whole =
        value.replaceFirst("^(\\d{10})(?=[Z+-])", "$100").replaceFirst("[+-]\\d\\d$", "$000");
    return StaticUtils.decodeGeneralizedTime(whole.replace(',', '.')).toInstant();
  }

  /** Tenths of a microsecond since 1601. Zero means never, and so in effect does the largest. */
  private static boolean pastFileTime(String value, Instant now) {
    long ticks = Long.parseLong(value);
    return ticks > 0 && !now.isBefore(WINDOWS_EPOCH.plusMillis(ticks / 10_000));
  }

  private static boolean pastSecond(String value, Instant now) {
    long second = Long.parseLong(value);
    return second > 0 && second != Integer.MAX_VALUE && now.getEpochSecond() >= second;
  }

  private static boolean pastDay(String value, Instant now) {
    long day = Long.parseLong(value);
    return day > 0 && today(now) >= day;
  }

  /** The days of grace after the password expired are over. */
  private static boolean inactive(String value, Entry entry, Instant now) {
    long grace = Long.parseLong(value);
    Long changed = entry.getAttributeValueAsLong("shadowLastChange");
    Long lifetime = entry.getAttributeValueAsLong("shadowMax");
    return grace >= 0
        && changed != null
        && changed > 0
        && lifetime != null
        && lifetime > 0
        && today(now) - changed - lifetime > grace;
  }

  private static long today(Instant now) {
    return Duration.between(Instant.EPOCH, now).toDays();
  }
}
