package dev.gatehouse.client;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads answers into records, whose components name the members. Each must be there and of its
 * type, so that another server's JSON never passes for a result. Other members are ignored.
 */
final class Answers {
  /** The answer has another shape. The message continues "an answer which ...". */
  static final class Mismatch extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Mismatch(String message) {
      super(message);
    }
  }

  /**
   * The {@code @Nullable} components. Reflection misses them where an application lacks JSpecify.
   */
  static final Map<Class<?>, Set<String>> OPTIONAL =
      Map.ofEntries(
          Map.entry(Page.class, Set.of("next")),
          Map.entry(User.class, Set.of("alias", "description", "extended")),
          Map.entry(Group.class, Set.of("parentId", "alias", "description", "code")),
          Map.entry(Role.class, Set.of("alias", "description", "groupId", "systemId")),
          Map.entry(FunctionNode.class, Set.of("parentId", "alias", "description", "systemId")),
          Map.entry(AccessEntry.class, Set.of("userAlias")),
          Map.entry(ReviewJobs.Job.class, Set.of("problem")),
          Map.entry(ReviewJobs.Failure.class, Set.of("field")),
          Map.entry(Grant.class, Set.of("id")),
          Map.entry(Explanation.class, Set.of("grant", "inheritanceOffAt")),
          Map.entry(ServiceToken.class, Set.of("userName", "expires")),
          Map.entry(Resources.Node.class, Set.of("parentId", "ownerId")),
          Map.entry(Resources.GrantOrigin.class, Set.of("name")),
          Map.entry(Transport.Problem.class, Set.of("field")));

  private record Decision(boolean allowed, String decidedBy, String reason) {}

  private record Secret(String token) {}

  private static final Gson JSON =
      new GsonBuilder()
          .registerTypeAdapterFactory(new CheckedRecords())
          .registerTypeAdapter(Instant.class, from(json -> Instant.parse(json.getAsString())))
          .registerTypeAdapter(Explanation.Basis.class, from(Answers::basis))
          .registerTypeAdapter(Verdict.class, from(Answers::verdict))
          .registerTypeAdapter(Resource.class, from(json -> bind(json, Resources.Node.class)))
          .registerTypeAdapter(GrantInForce.class, from(Answers::grantInForce))
          .registerTypeAdapter(CreatedServiceToken.class, from(Answers::createdToken))
          .create();

  private Answers() {}

  static <T> T read(String text, TypeToken<T> type) {
    JsonElement json;
    try {
      json = JsonParser.parseString(text);
    } catch (JsonParseException e) {
      throw new Mismatch("is not JSON");
    }
    if (!json.isJsonObject()) {
      throw new Mismatch("is not a JSON object");
    }
    try {
      return JSON.fromJson(json, type);
    } catch (Mismatch e) {
      throw e;
    } catch (RuntimeException e) {
      // Without the cause, which may quote the answer.
      throw new Mismatch("has a value that cannot be read");
    }
  }

  @SuppressWarnings("unchecked")
  static <T> TypeToken<Page<T>> pageOf(Class<T> item) {
    return (TypeToken<Page<T>>) TypeToken.getParameterized(Page.class, item);
  }

  private static <T> JsonDeserializer<T> from(Function<JsonElement, T> reader) {
    return (json, type, context) -> reader.apply(json);
  }

  private static <T> T bind(JsonElement json, Class<T> type) {
    return JSON.fromJson(json, type);
  }

  /** A rule that only a newer host knows counts as a strategy's. */
  private static Explanation.Basis basis(JsonElement json) {
    return Stream.of(Explanation.Basis.values())
        .filter(known -> known.name().equals(json.getAsString()))
        .findFirst()
        .orElse(Explanation.Basis.STRATEGY);
  }

  private static Verdict verdict(JsonElement json) {
    Decision decision = bind(json, Decision.class);
    return Verdict.of(decision.allowed(), decision.decidedBy(), decision.reason());
  }

  private static GrantInForce grantInForce(JsonElement json) {
    Resources.GrantOrigin origin = bind(json, Resources.GrantOrigin.class);
    return new GrantInForce(
        bind(json, Grant.class),
        origin.name(),
        origin.inherited(),
        origin.resourceId(),
        origin.resourcePath());
  }

  private static CreatedServiceToken createdToken(JsonElement json) {
    return new CreatedServiceToken(
        bind(json, Secret.class).token(), bind(json, ServiceToken.class));
  }

  /** By itself Gson takes a missing member for null or false, and "true" for true. */
  private static final class CheckedRecords implements TypeAdapterFactory {
    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
      if (!type.getRawType().isRecord()) {
        return null;
      }
      RecordComponent[] components = type.getRawType().getRecordComponents();
      Set<String> optional = OPTIONAL.getOrDefault(type.getRawType(), Set.of());
      TypeAdapter<T> plain = gson.getDelegateAdapter(this, type);
      return new TypeAdapter<T>() {
        @Override
        public T read(JsonReader in) throws IOException {
          JsonObject json = gson.getAdapter(JsonElement.class).read(in).getAsJsonObject();
          for (RecordComponent component : components) {
            JsonElement member = json.get(component.getName());
            if (member == null || member.isJsonNull()
                ? !optional.contains(component.getName())
                : !fits(member, component.getGenericType())) {
              throw new Mismatch("has no readable '" + component.getName() + "'");
            }
          }
          return plain.fromJsonTree(json);
        }

        @Override
        public void write(JsonWriter out, T value) throws IOException {
          plain.write(out, value);
        }
      }.nullSafe();
    }

    private static boolean fits(JsonElement json, Type type) {
      if (type instanceof ParameterizedType list && list.getRawType() == List.class) {
        Type item = list.getActualTypeArguments()[0];
        return json.isJsonArray()
            && json.getAsJsonArray().asList().stream().allMatch(each -> fits(each, item));
      }
      if (!(json instanceof JsonPrimitive value)) {
        return json.isJsonObject();
      }
      if (type == boolean.class) {
        return value.isBoolean();
      }
      if (type instanceof Class<?> plain && plain.isEnum()) {
        return value.isString() && bind(value, plain) != null;
      }
      return type instanceof Class<?> plain
              && (plain.isPrimitive() || Number.class.isAssignableFrom(plain))
          ? value.isNumber()
          : value.isString();
    }
  }
}
