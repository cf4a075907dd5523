package dev.gatehouse.extensions.internal.state;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Stores public records as properties in ASCII, which every database keeps unharmed. The names of
 * the components are the stored format. Unknown keys are ignored, and a missing list or map is
 * empty and a missing flag false, so that nodes of different releases can read each other's
 * documents.
 */
public final class RecordText {
  private RecordText() {}

  public static String write(Record value) {
    Properties out = new Properties();
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try {
      put(out, "v1", value);
      out.store(text, null);
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot store a " + value.getClass().getSimpleName(), e);
    }
    return text.toString(StandardCharsets.ISO_8859_1);
  }

  public static <T extends Record> T read(String text, Class<T> type) {
    Properties in = new Properties();
    try {
      in.load(new StringReader(text));
      return type.cast(Objects.requireNonNull(get(in, "v1", type), "unknown format"));
    } catch (IOException | ReflectiveOperationException | RuntimeException e) {
      throw new GatehouseException(
          ErrorCode.INTERNAL,
          "The stored record of packs (" + type.getSimpleName() + ") is damaged: restore a backup",
          null,
          e);
    }
  }

  private static void put(Properties out, String key, @Nullable Object value)
      throws ReflectiveOperationException {
    if (value instanceof Record) {
      out.setProperty(key, "");
      for (RecordComponent part : value.getClass().getRecordComponents()) {
        put(out, key + "." + part.getName(), part.getAccessor().invoke(value));
      }
    } else if (value instanceof List<?> list) {
      for (int i = 0; i < list.size(); i++) {
        put(out, key + "." + i, list.get(i));
      }
    } else if (value instanceof Map<?, ?> map) {
      int i = 0;
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        put(out, key + "." + i + ".key", entry.getKey());
        put(out, key + "." + i++ + ".value", entry.getValue());
      }
    } else if (value != null) {
      out.setProperty(key, value.toString());
    }
  }

  private static @Nullable Object get(Properties in, String key, Type type)
      throws ReflectiveOperationException {
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      return generic.getRawType() == List.class
          ? list(in, key, arguments[0])
          : map(in, key, arguments[1]);
    }
    String text = in.getProperty(key);
    if (type == boolean.class) {
      return Boolean.valueOf(text);
    }
    if (text == null || type == String.class) {
      return text;
    }
    if (type == int.class) {
      return Integer.valueOf(text);
    }
    if (type == Instant.class) {
      return Instant.parse(text);
    }
    RecordComponent[] parts = ((Class<?>) type).getRecordComponents();
    Class<?>[] types = new Class<?>[parts.length];
    @Nullable Object[] values = new Object[parts.length];
    for (int i = 0; i < parts.length; i++) {
      types[i] = parts[i].getType();
      values[i] = get(in, key + "." + parts[i].getName(), parts[i].getGenericType());
    }
    return ((Class<?>) type).getConstructor(types).newInstance(values);
  }

  private static List<Object> list(Properties in, String key, Type item)
      throws ReflectiveOperationException {
    List<Object> list = new ArrayList<>();
    for (int i = 0; in.containsKey(key + "." + i); i++) {
      list.add(Objects.requireNonNull(get(in, key + "." + i, item)));
    }
    return List.copyOf(list);
  }

  private static Map<String, Object> map(Properties in, String key, Type item)
      throws ReflectiveOperationException {
    Map<String, Object> map = new TreeMap<>();
    for (int i = 0; in.containsKey(key + "." + i + ".key"); i++) {
      map.put(
          in.getProperty(key + "." + i + ".key"),
          Objects.requireNonNull(get(in, key + "." + i + ".value", item)));
    }
    return Collections.unmodifiableMap(map);
  }
}
