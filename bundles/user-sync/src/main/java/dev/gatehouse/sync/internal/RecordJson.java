package dev.gatehouse.sync.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.deser.std.FromStringDeserializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.state.SharedState;
import java.io.UncheckedIOException;
import java.time.Instant;

/** Turns stored records into JSON and back. A host without jobs never loads the mapper. */
final class RecordJson {
  private RecordJson() {}

  static String write(Object value) {
    try {
      return Lazy.MAPPER.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  static <T> T read(SharedState.Document document, Class<T> type) {
    try {
      return Lazy.MAPPER.readValue(document.text(), type);
    } catch (JsonProcessingException e) {
      // Without the cause, which may quote a secret.
      throw new GatehouseException(
          ErrorCode.INTERNAL, "The stored sync document " + document.key() + " is damaged");
    }
  }

  private static final class Lazy {
    // A newer node on the same database may have added fields.
    static final ObjectMapper MAPPER =
        new ObjectMapper()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .registerModule(
                new SimpleModule()
                    .addSerializer(Instant.class, ToStringSerializer.instance)
                    .addDeserializer(Instant.class, new InstantReader()));
  }

  private static final class InstantReader extends FromStringDeserializer<Instant> {
    private static final long serialVersionUID = 1L;

    InstantReader() {
      super(Instant.class);
    }

    @Override
    protected Instant _deserialize(String text, DeserializationContext context) {
      return Instant.parse(text);
    }
  }
}
