package dev.gatehouse.web.internal.route;

import java.util.Locale;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.QuotedQualityCSV;
import org.jspecify.annotations.Nullable;

/** Chooses between the host's two languages. */
public final class AcceptLanguage {
  private AcceptLanguage() {}

  /** Whether the request ranks Chinese above English. */
  public static boolean prefersChinese(HttpFields headers) {
    HttpField field = headers.getField(HttpHeader.ACCEPT_LANGUAGE);
    return field != null && prefersChinese(field.getValue());
  }

  /** A header that is absent or malformed asks for English. */
  public static boolean prefersChinese(@Nullable String header) {
    if (header == null || !header.toLowerCase(Locale.ROOT).contains("zh")) {
      return false;
    }
    QuotedQualityCSV ranges = new QuotedQualityCSV();
    try {
      ranges.addValue(header.toLowerCase(Locale.ROOT));
    } catch (IllegalArgumentException malformed) {
      return false;
    }
    for (String range : ranges) {
      String language = range.split("[-_;]", 2)[0];
      if (language.equals("zh") || language.equals("en")) {
        return language.equals("zh");
      }
    }
    return false;
  }
}
