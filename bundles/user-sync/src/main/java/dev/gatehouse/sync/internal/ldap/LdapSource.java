package dev.gatehouse.sync.internal.ldap;

import dev.gatehouse.api.sync.SourceSetting;
import dev.gatehouse.api.sync.SourceSetting.Kind;
import dev.gatehouse.api.sync.SourceType;
import dev.gatehouse.api.sync.SyncSink;
import dev.gatehouse.api.sync.SyncSource;
import dev.gatehouse.ldap.BindBackOff;
import dev.gatehouse.ldap.DirectoryLayout;
import dev.gatehouse.ldap.PagedSearch;
import dev.gatehouse.ldap.ServiceAccount;
import java.io.IOException;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads an LDAP directory or Active Directory. The LDAP library loads with the first job. */
public final class LdapSource implements SyncSource {
  /** Not {@code person}: in Active Directory, computers and contacts are persons too. */
  static final String USER_FILTER =
      "(|(&(objectClass=inetOrgPerson)(uid=*))(&(objectCategory=person)(objectClass=user)))";

  /** A login waits for a look-up, so the job's own time-outs are too long. */
  private static final String LOOK_UP_TIMEOUT = "4s";

  private final BindBackOff backOff = new BindBackOff(InstantSource.system());

  @Override
  public SourceType describe() {
    return new SourceType(
        "ldap",
        "LDAP or Active Directory",
        Stream.of(connection(), entries(), reading()).flatMap(List::stream).toList());
  }

  private static List<SourceSetting> connection() {
    return List.of(
        text("url", "Servers", "Such as ldaps://dc1.example.com; several are tried in order.")
            .asRequired()
            .asConnection(),
        SourceSetting.of("start-tls", Kind.FLAG, "StartTLS", "Encrypts ldap:// connections.")
            .withDefault("false")
            .asConnection(),
        text(
                "ca-file",
                "CA file",
                "Certificates to trust, as a path on each node; otherwise Java's own.")
            .asConnection(),
        text("bind-dn", "Account", "The account that reads; empty for anonymous.").asConnection(),
        SourceSetting.of(
            "bind-password", Kind.SECRET, "Password", "The password, or ${env:NAME}."));
  }

  private static List<SourceSetting> entries() {
    return List.of(
        text(
                "base-dn",
                "Base",
                "Where the users are, such as dc=example,dc=com. Separate several with ;.")
            .asRequired(),
        text("user-filter", "User filter", "Which entries are users.").withDefault(USER_FILTER),
        text("group-base-dn", "Group base", "Where the groups are; the base if empty."),
        text("group-filter", "Group filter", "Which entries are groups.")
            .withDefault(DirectoryLayout.GROUP_FILTER),
        SourceSetting.of(
            "exclude-dn",
            Kind.LONG_TEXT,
            "Left out",
            "One DN a line. It is left out with all below it."),
        SourceSetting.of(
                "exclude-built-in",
                Kind.FLAG,
                "Leave out built-in entries",
                "Active Directory's own accounts and groups, such as Guest and Domain Users.")
            .withDefault("false"),
        SourceSetting.of(
                "mirror-groups",
                Kind.FLAG,
                "Mirror groups",
                "Creates a group for each of the directory's.")
            .withDefault("true"),
        SourceSetting.of(
                "mirror-ous",
                Kind.FLAG,
                "Mirror OUs",
                "Creates a group for each organisational unit, with the people in it.")
            .withDefault("false"),
        text("default-roles", "Default roles", "Role ids for every user, separated by commas."),
        SourceSetting.of(
            "role-mapping",
            Kind.LONG_TEXT,
            "Role mapping",
            "One rule a line: group DN => role ids."),
        SourceSetting.of(
            "group-mapping",
            Kind.LONG_TEXT,
            "Group mapping",
            "One rule a line: group DN => group ids."),
        SourceSetting.of(
            "attribute-mapping",
            Kind.LONG_TEXT,
            "Attribute mapping",
            "One rule a line: LDAP attribute => user attribute, as in mail => email."),
        text("id-attribute", "Id attribute", "What survives a rename; the first that is present.")
            .withDefault("objectGUID, entryUUID"),
        text("name-attribute", "Name attribute", "The login name; the first that is present.")
            .withDefault("sAMAccountName, uid"),
        text("alias-attribute", "Alias attribute", "The display name; the first that is present.")
            .withDefault("displayName, cn"),
        text(
            "ignore-status",
            "Ignored status attributes",
            "Attributes such as shadowExpire that shall not disable anyone."));
  }

  private static List<SourceSetting> reading() {
    return List.of(
        SourceSetting.of(
                "referrals",
                Kind.CHOICE,
                "Referrals",
                "Whether a referral fails the read. None is followed.")
            .withChoices("fail", "ignore")
            .withDefault("fail"),
        SourceSetting.of(
                "page-size",
                Kind.NUMBER,
                "Page size",
                "Entries in one page; 0 for a server that cannot page.")
            .withDefault(Integer.toString(PagedSearch.PAGE_SIZE)),
        text("connect-timeout", "Connect time-out", "For each server.")
            .withDefault(LdapReader.CONNECT_SECONDS + "s"),
        text("read-timeout", "Read time-out", "For each answer.")
            .withDefault(LdapReader.READ_SECONDS + "s"),
        text(
                "bind-back-off",
                "Pause after a refused password",
                "How long a refused password is not tried again, so that the account is not locked.")
            .withDefault(ServiceAccount.BACK_OFF_MINUTES + "m"));
  }

  @Override
  public void validate(Map<String, String> settings) {
    LdapReader.validate(settings);
  }

  @Override
  public void read(Map<String, String> settings, SyncSink sink) throws IOException {
    new LdapReader(settings, backOff).read(sink);
  }

  /** Whether {@link #read} would give the person of this id and name as an enabled user. */
  public boolean includes(Map<String, String> settings, String id, String name) throws IOException {
    Map<String, String> hurried = new HashMap<>(settings);
    hurried.put("connect-timeout", LOOK_UP_TIMEOUT);
    hurried.put("read-timeout", LOOK_UP_TIMEOUT);
    return new LdapReader(hurried, backOff).includes(id, name);
  }

  private static SourceSetting text(String key, String label, String description) {
    return SourceSetting.of(key, Kind.TEXT, label, description);
  }
}
