package dev.gatehouse.sample.scim;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** JSON written with single quotes, and random users. */
final class ScimSamples {
  static final String ENTERPRISE = CoreSchemas.ENTERPRISE_USER.name();

  private ScimSamples() {}

  static JsonObject json(String text) {
    return JsonParser.parseString(
            text.replace('\'', '"').replace("`", "\\\"").replace("EXT", ENTERPRISE))
        .getAsJsonObject();
  }

  static JsonObject stored(JsonObject sent) {
    JsonObject user = new JsonObject();
    PatchOperation.ofResource(sent.toString(), ResourceType.USER)
        .forEach(each -> Patcher.apply(user, each));
    return user;
  }

  static JsonObject patched(JsonObject before, String operations) {
    JsonObject user = before.deepCopy();
    PatchOperation.ofPatch(
            json("{'Operations':[" + operations + "]}").toString(), ResourceType.USER)
        .forEach(each -> Patcher.apply(user, each));
    return user;
  }

  static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  static String word(Random random) {
    return pick(random, "ann", "Anna", "ANN", "bob", "n", "李雷", "a and b", "x)]");
  }

  static JsonObject user(Random random) {
    List<String> members =
        new ArrayList<>(List.of("'userName':'%s'", "'active':" + random.nextBoolean()));
    Stream.of(
            "'title':'%s'",
            "'name':{'givenName':'%s','familyName':'%s'}",
            "'EXT':{'department':'%s'}",
            "'emails':[{'type':'work','value':'%s'},{'type':'home','value':'%s'}]")
        .filter(each -> random.nextInt(4) > 0)
        .forEach(members::add);
    return json(
        members.stream()
            .map(each -> each.formatted(word(random), word(random)))
            .collect(Collectors.joining(",", "{", "}")));
  }

  /** Makes one slip in a text. */
  static String damaged(String text, Random random) {
    int at = random.nextInt(text.length());
    String slip =
        pick(
            random, "", "(", ")", "[", "]", "\"", "\\", ".", ":", " ", " not ", " null ", "urn:",
            "1e999");
    return text.substring(0, at)
        + slip
        + text.substring(Math.min(text.length(), at + random.nextInt(6)));
  }
}
