package dev.gatehouse.sample.authzen;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import dev.gatehouse.api.auth.Decision;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the JSON that the service answers with. */
final class AnswerReader {
  /**
   * The service's answer to one question.
   *
   * @param lasting whether it may be remembered, which an error may not
   */
  record Answer(Decision decision, boolean lasting) {}

  private static final Gson STRICT = new GsonBuilder().setStrictness(Strictness.STRICT).create();
  private static final int MAX_REASON = 500;

  private AnswerReader() {}

  /** An evaluations request. By default the service answers every item, in order. */
  static String batch(List<String> questions) {
    return "{\"evaluations\":[" + String.join(",", questions) + "]}";
  }

  static Answer answer(String body) throws ServiceException {
    return read(parse(body));
  }

  static List<Answer> answers(String body, int count) throws ServiceException {
    if (!(member(parse(body), "evaluations") instanceof JsonArray items) || items.size() != count) {
      throw new ServiceException("did not give one answer for each of " + count + " questions");
    }
    return items.asList().stream().map(AnswerReader::read).toList();
  }

  /** A top-level text or number of a JSON object; null if there is none, or no such object. */
  static @Nullable String text(String body, String name) {
    try {
      return member(parse(body), name) instanceof JsonPrimitive value ? value.getAsString() : null;
    } catch (ServiceException e) {
      return null;
    }
  }

  private static Answer read(@Nullable JsonElement answer) {
    if (!(member(answer, "decision") instanceof JsonPrimitive decision) || !decision.isBoolean()) {
      return new Answer(
          Decision.fail("The permission service answered without a decision of true or false"),
          false);
    }
    JsonElement context = member(answer, "context");
    JsonElement error = member(context, "error");
    if (error != null && !error.isJsonNull()) {
      String reason =
          "The permission service could not decide" + detail(member(error, "message"), error);
      // One resource that the service has not heard of must not fail the folder that holds it.
      boolean unknown =
          member(error, "status") instanceof JsonPrimitive status
              && status.getAsString().equals("404");
      return new Answer(unknown ? Decision.deny(reason) : Decision.fail(reason), false);
    }
    // reason_admin is never shown: whoever asked may be the user.
    String detail = detail(member(context, "reason_user"), member(context, "reason"));
    return new Answer(
        decision.getAsBoolean()
            ? Decision.allow("The permission service allowed it" + detail)
            : Decision.deny("The permission service denied it" + detail),
        true);
  }

  /** The first text among the values, each of which may also be an object of texts by language. */
  private static String detail(@Nullable JsonElement... values) {
    return Stream.of(values)
        .flatMap(
            value ->
                value instanceof JsonObject texts
                    ? texts.asMap().values().stream()
                    : Stream.ofNullable(value))
        .filter(value -> value instanceof JsonPrimitive text && text.isString())
        .map(JsonElement::getAsString)
        .findFirst()
        .map(
            text ->
                ": " + (text.length() > MAX_REASON ? text.substring(0, MAX_REASON) + "..." : text))
        .orElse("");
  }

  private static @Nullable JsonElement parse(String body) throws ServiceException {
    try {
      return STRICT.fromJson(body, JsonElement.class);
    } catch (JsonParseException e) {
      throw new ServiceException("answered with something other than JSON");
    }
  }

  private static @Nullable JsonElement member(@Nullable JsonElement value, String name) {
    return value instanceof JsonObject object ? object.get(name) : null;
  }
}
