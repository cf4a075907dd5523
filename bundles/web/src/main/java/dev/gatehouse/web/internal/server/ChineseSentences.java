package dev.gatehouse.web.internal.server;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import dev.gatehouse.api.module.SettingsTester;
import dev.gatehouse.api.sync.SourceSetting;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.text.Translator;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Has Jackson write the members of an answer that hold the host's sentences in Chinese. It never
 * looks into a map, as those hold users' own keys and texts.
 */
final class ChineseSentences extends BeanSerializerModifier {
  private static final long serialVersionUID = 1L;

  private static final Set<String> MEMBERS =
      Set.of(
          "reason",
          "currentReason",
          "candidateReason",
          "detail",
          "message",
          "error",
          "errors",
          "problem",
          "problems",
          "warning",
          "warnings",
          "mend",
          "cause",
          "failure");

  /** The types whose sentences are in other members. The audit log is a log, and stays English. */
  private static final Map<Class<?>, Set<String>> EXCEPTIONS =
      Map.of(
          AuditLog.Event.class, Set.of(),
          SettingsTester.Observation.class, Set.of("label", "text"),
          SourceSetting.class, Set.of("description"));

  private final transient Translator translator;

  ChineseSentences(Translator translator) {
    this.translator = translator;
  }

  @Override
  public List<BeanPropertyWriter> changeProperties(
      SerializationConfig config, BeanDescription type, List<BeanPropertyWriter> members) {
    Set<String> sentences = EXCEPTIONS.getOrDefault(type.getBeanClass(), MEMBERS);
    BeanPropertyWriter decidedBy =
        members.stream().filter(each -> each.getName().equals("decidedBy")).findAny().orElse(null);
    members.replaceAll(
        member ->
            sentences.contains(member.getName()) && holdsText(member.getType())
                ? new SentenceWriter(member, decidedBy, translator)
                : member);
    return members;
  }

  private static boolean holdsText(JavaType type) {
    return (type.isCollectionLikeType() ? type.getContentType() : type).hasRawClass(String.class);
  }

  private static final class SentenceWriter extends BeanPropertyWriter {
    private static final long serialVersionUID = 1L;

    private final @Nullable BeanPropertyWriter decidedBy;
    private final transient Translator translator;

    SentenceWriter(
        BeanPropertyWriter plain, @Nullable BeanPropertyWriter decidedBy, Translator translator) {
      super(plain);
      this.decidedBy = decidedBy;
      this.translator = translator;
    }

    @Override
    public void serializeAsField(Object answer, JsonGenerator out, SerializerProvider provider)
        throws Exception {
      Object value = get(answer);
      if (value instanceof String text) {
        out.writeStringField(
            getName(),
            decidedBy != null && decidedBy.get(answer) instanceof String strategy
                ? translator.chineseReason(strategy, text)
                : translator.chinese(text));
      } else if (value instanceof Collection<?> texts) {
        provider.defaultSerializeField(
            getName(), texts.stream().map(text -> translator.chinese((String) text)).toList(), out);
      } else {
        super.serializeAsField(answer, out, provider);
      }
    }
  }
}
