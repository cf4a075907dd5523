package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.imports.ImportMapping;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The values of a status column. One such as "On leave" could mean either, and is left to a
 * mapping.
 */
final class StatusWords {
  private static final String ENABLED =
      "1,1.0,true,yes,y,enabled,active,employed,current,是,启用,在职,在岗,正常,有效,正式,试用,试用期,在職";
  private static final String DISABLED =
      ",0,0.0,false,no,n,disabled,inactive,terminated,left,resigned,retired,suspended,否,禁用,停用,离职,已离职,退休,辞退,无效,離職";

  private final Map<String, Boolean> meanings = new HashMap<>();

  StatusWords(@Nullable ImportMapping mapping) {
    add(List.of(ENABLED.split(",")), true);
    add(List.of(DISABLED.split(",")), false);
    if (mapping != null) {
      add(mapping.enabledWords(), true);
      add(mapping.disabledWords(), false);
    }
  }

  private void add(List<String> words, boolean enabled) {
    words.forEach(word -> meanings.put(fold(CellQuoting.trim(word)), enabled));
  }

  @Nullable Boolean meaningOf(String text) {
    return meanings.get(fold(text));
  }

  private static String fold(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
  }
}
