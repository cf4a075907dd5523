package dev.gatehouse.sample.ldap;

import dev.gatehouse.ldap.DirectoryLayout;
import dev.gatehouse.ldap.PagedSearch;
import dev.gatehouse.ldap.ServiceAccount;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

/** The settings. Their labels and help are under OSGI-INF/l10n; {@code $_$} stands for a dash. */
@ObjectClassDefinition(pid = LdapAuthentication.PID, localization = "OSGI-INF/l10n/settings")
@interface LdapSettings {
  /** Short, so that a second server can still answer within the host's deadline for a login. */
  int TIMEOUT_SECONDS = 3;

  /** Someone who has proved their password gets in, even where the server shows no stable id. */
  String ID_ATTRIBUTES = DirectoryLayout.STABLE_IDS + ", dn";

  @AttributeDefinition(name = "%url", description = "%url.help")
  String url();

  @AttributeDefinition(name = "%base-dn", description = "%base-dn.help")
  String base$_$dn();

  @AttributeDefinition(name = "%bind-dn", description = "%bind-dn.help", required = false)
  String bind$_$dn();

  @AttributeDefinition(
      name = "%bind-password",
      description = "%bind-password.help",
      type = AttributeType.PASSWORD,
      required = false)
  String bind$_$password();

  @AttributeDefinition(name = "%start-tls", description = "%start-tls.help")
  boolean start$_$tls() default false;

  @AttributeDefinition(name = "%ca-file", description = "%ca-file.help", required = false)
  String ca$_$file();

  @AttributeDefinition(name = "%user-filter", description = "%user-filter.help")
  String user$_$filter() default DirectoryLayout.LOGIN_FILTER;

  @AttributeDefinition(name = "%user-bind", description = "%user-bind.help", required = false)
  String user$_$bind();

  @AttributeDefinition(
      name = "%default-roles",
      description = "%default-roles.help",
      required = false)
  String default$_$roles();

  @AttributeDefinition(name = "%source", description = "%source.help")
  String source() default "ldap";

  @AttributeDefinition(
      name = "%role-mapping",
      description = "%role-mapping.help",
      max = "1000000",
      required = false)
  String role$_$mapping();

  @AttributeDefinition(
      name = "%group-mapping",
      description = "%group-mapping.help",
      max = "1000000",
      required = false)
  String group$_$mapping();

  @AttributeDefinition(
      name = "%attribute-mapping",
      description = "%attribute-mapping.help",
      max = "1000000",
      required = false)
  String attribute$_$mapping();

  @AttributeDefinition(
      name = "%exclude-dn",
      description = "%exclude-dn.help",
      max = "1000000",
      required = false)
  String exclude$_$dn();

  @AttributeDefinition(name = "%exclude-built-in", description = "%exclude-built-in.help")
  boolean exclude$_$built$_$in() default false;

  @AttributeDefinition(
      name = "%group-base-dn",
      description = "%group-base-dn.help",
      required = false)
  String group$_$base$_$dn();

  @AttributeDefinition(name = "%group-filter", description = "%group-filter.help")
  String group$_$filter() default DirectoryLayout.GROUP_FILTER;

  @AttributeDefinition(name = "%keep-unmapped", description = "%keep-unmapped.help")
  boolean keep$_$unmapped() default true;

  @AttributeDefinition(
      name = "%ignore-status",
      description = "%ignore-status.help",
      required = false)
  String ignore$_$status();

  @AttributeDefinition(name = "%id-attribute", description = "%id-attribute.help")
  String id$_$attribute() default ID_ATTRIBUTES;

  @AttributeDefinition(name = "%name-attribute", description = "%name-attribute.help")
  String name$_$attribute() default DirectoryLayout.NAMES;

  @AttributeDefinition(name = "%alias-attribute", description = "%alias-attribute.help")
  String alias$_$attribute() default DirectoryLayout.ALIASES;

  @AttributeDefinition(name = "%local-fallback", description = "%local-fallback.help")
  boolean local$_$fallback() default true;

  @AttributeDefinition(name = "%local-users", description = "%local-users.help", required = false)
  String local$_$users();

  @AttributeDefinition(
      name = "%referrals",
      description = "%referrals.help",
      options = {@Option(value = "fail"), @Option(value = "ignore")})
  String referrals() default "fail";

  @AttributeDefinition(
      name = "%pool-size",
      description = "%pool-size.help",
      min = "1",
      max = "1000")
  int pool$_$size() default 8;

  @AttributeDefinition(
      name = "%page-size",
      description = "%page-size.help",
      min = "0",
      max = "100000")
  int page$_$size() default PagedSearch.PAGE_SIZE;

  @AttributeDefinition(name = "%bind-back-off", description = "%bind-back-off.help")
  String bind$_$back$_$off() default ServiceAccount.BACK_OFF_MINUTES + "m";

  @AttributeDefinition(name = "%connect-timeout", description = "%connect-timeout.help")
  String connect$_$timeout() default TIMEOUT_SECONDS + "s";

  @AttributeDefinition(name = "%read-timeout", description = "%read-timeout.help")
  String read$_$timeout() default TIMEOUT_SECONDS + "s";
}
