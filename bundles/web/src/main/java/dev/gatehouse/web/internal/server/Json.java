package dev.gatehouse.web.internal.server;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedParameter;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.host.text.Translator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reads JSON strictly and writes it plainly. */
final class Json {
  static final int MAX_DEPTH = 64;

  private final JsonMapper mapper =
      JsonMapper.builder(
              JsonFactory.builder()
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
                  .build())
          .enable(
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
              DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
          .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
          .annotationIntrospector(new RequiredComponents())
          .addModule(
              new SimpleModule()
                  .addSerializer(Instant.class, ToStringSerializer.instance)
                  .addSerializer(Attributes.class, new AttributesWriter())
                  .addDeserializer(Attributes.class, new AttributesReader())
                  .addDeserializer(Instant.class, new TimeReader())
                  .addDeserializer(String.class, new TextReader()))
          .build();
  private final Map<Class<?>, ObjectReader> readers = new ConcurrentHashMap<>();
  private final Map<Class<?>, ObjectWriter> writers = new ConcurrentHashMap<>();

  /** Whether a request must hold this component. */
  static boolean required(RecordComponent component) {
    return !component.getType().isPrimitive()
        && !component.getAnnotatedType().isAnnotationPresent(Nullable.class);
  }

  <T> T read(byte[] body, Class<T> type) {
    return read(body, readers.computeIfAbsent(type, mapper::readerFor));
  }

  <T> List<T> readList(byte[] body, Class<T> item) {
    List<T> items = read(body, mapper.readerForListOf(item));
    if (items.contains(null)) {
      throw JsonRefusals.missing("[" + items.indexOf(null) + "]");
    }
    return items;
  }

  byte[] write(Object value) {
    try {
      return writers.computeIfAbsent(value.getClass(), mapper::writerFor).writeValueAsBytes(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A writer like this one's, which puts the host's sentences into Chinese. */
  ObjectWriter chineseWriter(Translator translator) {
    return mapper
        .copy()
        .registerModule(
            new SimpleModule("chinese").setSerializerModifier(new ChineseSentences(translator)))
        .writer();
  }

  private static <T> T read(byte[] body, ObjectReader reader) {
    if (body.length == 0) {
      throw JsonRefusals.missingBody();
    }
    T value;
    try {
      value = reader.readValue(body);
    } catch (IOException e) {
      throw JsonRefusals.explain(e);
    }
    if (value == null) {
      throw JsonRefusals.missingBody();
    }
    return value;
  }

  /** Refuses a missing or null value for each {@link #required} component, and null items. */
  private static final class RequiredComponents extends JacksonAnnotationIntrospector {
    private static final long serialVersionUID = 1L;

    @Override
    public JsonSetter.Value findSetterInfo(Annotated member) {
      if (member instanceof AnnotatedParameter parameter
          && parameter.getDeclaringClass().isRecord()) {
        RecordComponent[] components = parameter.getDeclaringClass().getRecordComponents();
        if (parameter.getOwner().getParameterCount() == components.length) {
          boolean required = required(components[parameter.getIndex()]);
          return JsonSetter.Value.construct(required ? Nulls.FAIL : Nulls.DEFAULT, Nulls.FAIL);
        }
      }
      return super.findSetterInfo(member);
    }
  }

  /** Takes strings alone, and only those that every database can store. */
  private static final class TextReader extends JsonDeserializer<String> {
    @Override
    public String deserialize(JsonParser parser, DeserializationContext context)
        throws IOException {
      if (!parser.hasToken(JsonToken.VALUE_STRING)) {
        return (String) context.handleUnexpectedToken(String.class, parser);
      }
      String text = parser.getText();
      for (int i = 0; i < text.length(); ) {
        int c = text.codePointAt(i);
        if (c == 0 || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
          throw context.weirdStringException("", String.class, "not storable");
        }
        i += Character.charCount(c);
      }
      return text;
    }

    @Override
    public boolean isCachable() {
      return true;
    }
  }

  private static final class AttributesReader extends JsonDeserializer<Attributes> {
    @Override
    public Attributes deserialize(JsonParser parser, DeserializationContext context)
        throws IOException {
      JavaType map =
          context.getTypeFactory().constructMapType(Map.class, String.class, Object.class);
      return Attributes.of(context.<Map<String, @Nullable Object>>readValue(parser, map));
    }
  }

  private static final class AttributesWriter extends JsonSerializer<Attributes> {
    @Override
    public void serialize(Attributes attributes, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      provider.defaultSerializeValue(attributes.asMap(), out);
    }
  }

  private static final class TimeReader extends JsonDeserializer<Instant> {
    @Override
    public Instant deserialize(JsonParser parser, DeserializationContext context)
        throws IOException {
      try {
        return OffsetDateTime.parse(parser.getText()).toInstant();
      } catch (DateTimeParseException e) {
        throw context.weirdStringException("", Instant.class, "not a time");
      }
    }
  }
}
