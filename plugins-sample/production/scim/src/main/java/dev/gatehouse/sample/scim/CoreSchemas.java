package dev.gatehouse.sample.scim;

import static dev.gatehouse.sample.scim.Attribute.Trait.CASE_EXACT;
import static dev.gatehouse.sample.scim.Attribute.Trait.IMMUTABLE;
import static dev.gatehouse.sample.scim.Attribute.Trait.MULTI_VALUED;
import static dev.gatehouse.sample.scim.Attribute.Trait.READ_ONLY;
import static dev.gatehouse.sample.scim.Attribute.Trait.REQUIRED;
import static dev.gatehouse.sample.scim.Attribute.Trait.UNIQUE;
import static dev.gatehouse.sample.scim.Attribute.Trait.WRITE_ONLY;
import static dev.gatehouse.sample.scim.Attribute.complex;
import static dev.gatehouse.sample.scim.Attribute.reference;
import static dev.gatehouse.sample.scim.Attribute.text;

import dev.gatehouse.sample.scim.Attribute.Type;
import java.util.List;
import java.util.stream.Stream;

/** The schemas of RFC 7643, as this pack keeps them. */
final class CoreSchemas {
  static final String CORE = "urn:ietf:params:scim:schemas:core:2.0:";

  private static final Attribute LABEL = text("type", "What the value is for, such as work.");
  private static final Attribute PRIMARY =
      Attribute.of("primary", Type.BOOLEAN, "Marks the one preferred value.");

  /** What every resource has, and no schema lists. */
  static final List<Attribute> COMMON =
      List.of(
          text("schemas", "").with(MULTI_VALUED, READ_ONLY),
          text("id", "").with(CASE_EXACT, READ_ONLY),
          text("externalId", "").with(CASE_EXACT),
          complex(
                  "meta",
                  "",
                  text("resourceType", "").with(CASE_EXACT),
                  Attribute.of("created", Type.DATE_TIME, ""),
                  Attribute.of("lastModified", Type.DATE_TIME, ""),
                  reference("location", "uri", ""),
                  text("version", ""))
              .withAll(READ_ONLY));

  static final Attribute USER =
      complex(
          CORE + "User",
          "User Account",
          text("userName", "The login name.").with(REQUIRED, UNIQUE),
          complex(
              "name",
              "The person's real name.",
              text("formatted", "The whole name."),
              text("familyName", "The family name."),
              text("givenName", "The given name."),
              text("middleName", "Further given names."),
              text("honorificPrefix", "What goes before the name, such as Dr."),
              text("honorificSuffix", "What goes after the name, such as Jr.")),
          text("displayName", "The name to show."),
          text("nickName", "An informal name."),
          reference("profileUrl", "external", "A page about the person."),
          text("title", "The job title."),
          text("userType", "The tie to the organisation, such as Contractor."),
          text("preferredLanguage", "The language to address the person in."),
          text("locale", "The region for dates and numbers."),
          text("timezone", "The time zone, such as Asia/Shanghai."),
          Attribute.of("active", Type.BOOLEAN, "False ends all access."),
          text("password", "A local password, stored as a hash.").with(WRITE_ONLY, CASE_EXACT),
          labelled("emails", "E-mail addresses.", text("value", "The address.")),
          labelled("phoneNumbers", "Telephone numbers.", text("value", "The number.")),
          labelled("ims", "Instant messaging addresses.", text("value", "The address.")),
          labelled(
              "photos",
              "Pictures of the person.",
              reference("value", "external", "The picture's URL.")),
          complex(
                  "addresses",
                  "Postal addresses.",
                  text("formatted", "The whole address."),
                  text("streetAddress", "The street and house."),
                  text("locality", "The town."),
                  text("region", "The state or province."),
                  text("postalCode", "The postal code."),
                  text("country", "The country."),
                  LABEL,
                  PRIMARY)
              .with(MULTI_VALUED),
          complex("groups", "The user's groups. Change them at the group.", link("Group"))
              .with(MULTI_VALUED)
              .withAll(READ_ONLY),
          labelled(
              "entitlements",
              "What the provider says the user has.",
              text("value", "The entitlement.")),
          labelled(
              "roles",
              "The provider's roles. Only the setting role-mapping gives them effect.",
              text("value", "The role.")),
          labelled(
              "x509Certificates",
              "The person's certificates.",
              Attribute.of("value", Type.BINARY, "DER in Base64.").with(CASE_EXACT)));

  static final Attribute ENTERPRISE_USER =
      complex(
          "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User",
          "Enterprise User",
          text("employeeNumber", "The staff number."),
          text("costCenter", "The cost centre."),
          text("organization", "The organisation."),
          text("division", "The division."),
          text("department", "The department."),
          complex(
              "manager",
              "The person's manager.",
              text("value", "The manager's id.").with(CASE_EXACT),
              reference("$ref", "User", "The manager's URL."),
              text("displayName", "The manager's name.")));

  static final Attribute MEMBERS =
      complex(
              "members",
              "The users in the group. A group cannot be a member.",
              Stream.of(link("User")).map(each -> each.with(IMMUTABLE)).toArray(Attribute[]::new))
          .with(MULTI_VALUED);

  static final Attribute GROUP =
      complex(
          CORE + "Group",
          "Group",
          text("displayName", "The group's name.").with(REQUIRED, UNIQUE),
          MEMBERS);

  private CoreSchemas() {}

  private static Attribute labelled(String name, String description, Attribute value) {
    return complex(
            name, description, value, text("display", "The value as it is shown."), LABEL, PRIMARY)
        .with(MULTI_VALUED);
  }

  private static Attribute[] link(String target) {
    return new Attribute[] {
      text("value", "Its id.").with(CASE_EXACT),
      reference("$ref", target, "Its URL."),
      text("display", "Its name."),
      text("type", "The kind of link.")
    };
  }
}
