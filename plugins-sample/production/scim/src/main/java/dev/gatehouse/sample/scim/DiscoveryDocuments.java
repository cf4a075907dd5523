package dev.gatehouse.sample.scim;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.gatehouse.sample.scim.Attribute.Trait;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The three endpoints that describe the service (RFC 7644, section 4). */
final class DiscoveryDocuments {
  private final String baseUrl;

  DiscoveryDocuments(String baseUrl) {
    this.baseUrl = baseUrl;
  }

  JsonObject configuration(boolean storesPasswords) {
    JsonObject configuration = ScimJson.message(CoreSchemas.CORE + "ServiceProviderConfig");
    feature(configuration, "patch", true);
    JsonObject bulk = feature(configuration, "bulk", false);
    bulk.addProperty("maxOperations", 0);
    bulk.addProperty("maxPayloadSize", 0);
    feature(configuration, "filter", true).addProperty("maxResults", Search.MAX_RESULTS);
    feature(configuration, "changePassword", storesPasswords);
    feature(configuration, "sort", false);
    feature(configuration, "etag", false);
    JsonObject scheme = new JsonObject();
    scheme.addProperty("type", "oauthbearertoken");
    scheme.addProperty("name", "Service token");
    scheme.addProperty("description", "A Gatehouse service token, sent as a bearer token.");
    scheme.addProperty("primary", true);
    configuration.add("authenticationSchemes", ScimJson.array(List.of(scheme)));
    return withMeta(configuration, "ServiceProviderConfig", "/ServiceProviderConfig");
  }

  List<JsonObject> resourceTypes() {
    return Stream.of(ResourceType.values()).map(this::resourceType).toList();
  }

  List<JsonObject> schemas() {
    return List.of(
        schema("User", CoreSchemas.USER),
        schema("Group", CoreSchemas.GROUP),
        schema("EnterpriseUser", CoreSchemas.ENTERPRISE_USER));
  }

  private JsonObject resourceType(ResourceType type) {
    JsonObject json = described("ResourceType", type.label(), type.label(), type.schema());
    json.addProperty("endpoint", type.endpoint());
    json.addProperty("schema", type.schema().name());
    JsonArray extensions = new JsonArray();
    for (Attribute each : type.extensions()) {
      JsonObject extension = new JsonObject();
      extension.addProperty("schema", each.name());
      extension.addProperty("required", false);
      extensions.add(extension);
    }
    ScimJson.set(json, "schemaExtensions", extensions);
    return withMeta(json, "ResourceType", "/ResourceTypes/" + type.label());
  }

  private JsonObject schema(String name, Attribute schema) {
    JsonObject json = described("Schema", schema.name(), name, schema);
    json.add("attributes", children(schema));
    return withMeta(json, "Schema", "/Schemas/" + schema.name());
  }

  private static JsonObject described(String kind, String id, String name, Attribute schema) {
    JsonObject json = ScimJson.message(CoreSchemas.CORE + kind);
    json.addProperty("id", id);
    json.addProperty("name", name);
    json.addProperty("description", schema.description());
    return json;
  }

  private static JsonArray children(Attribute parent) {
    return ScimJson.array(parent.children().stream().map(DiscoveryDocuments::attribute).toList());
  }

  private static JsonObject attribute(Attribute attribute) {
    JsonObject json = new JsonObject();
    json.addProperty("name", attribute.name());
    json.addProperty("type", attribute.type().name().toLowerCase(Locale.ROOT));
    json.addProperty("description", attribute.description());
    json.addProperty("multiValued", attribute.is(Trait.MULTI_VALUED));
    json.addProperty("required", attribute.is(Trait.REQUIRED));
    json.addProperty("caseExact", attribute.is(Trait.CASE_EXACT));
    json.addProperty("mutability", mutability(attribute));
    json.addProperty("returned", attribute.is(Trait.WRITE_ONLY) ? "never" : "default");
    json.addProperty("uniqueness", attribute.is(Trait.UNIQUE) ? "server" : "none");
    ScimJson.set(json, "referenceTypes", ScimJson.texts(attribute.references()));
    ScimJson.set(json, "subAttributes", children(attribute));
    return json;
  }

  private static String mutability(Attribute attribute) {
    if (attribute.is(Trait.READ_ONLY)) {
      return "readOnly";
    }
    if (attribute.is(Trait.WRITE_ONLY)) {
      return "writeOnly";
    }
    return attribute.is(Trait.IMMUTABLE) ? "immutable" : "readWrite";
  }

  private static JsonObject feature(JsonObject configuration, String name, boolean supported) {
    JsonObject feature = new JsonObject();
    feature.addProperty("supported", supported);
    configuration.add(name, feature);
    return feature;
  }

  private JsonObject withMeta(JsonObject json, String resourceType, String path) {
    JsonObject meta = new JsonObject();
    meta.addProperty("resourceType", resourceType);
    meta.addProperty("location", baseUrl + path);
    json.add("meta", meta);
    return json;
  }
}
