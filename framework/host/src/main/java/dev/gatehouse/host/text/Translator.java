package dev.gatehouse.host.text;

import dev.gatehouse.api.auth.Verdict;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;

/**
 * Puts a finished English sentence of the host into Simplified Chinese, by finding the template
 * that it was made from. So the code that refuses or explains, the logs and what is stored know one
 * language only. Safe for any number of threads.
 */
@Component(service = Translator.class)
public final class Translator {
  private static final String SHIPPED_PACKS = "dev.gatehouse.sample.";

  /** Read at the first use, so that a host which nobody asks for Chinese pays nothing. */
  private volatile @Nullable MessageCatalog catalog;

  /** The Chinese of each line; a line that is none of the host's sentences stays as it is. */
  public String chinese(String english) {
    MessageCatalog known = catalog();
    String whole = new TemplateMatcher(known).translate(english);
    return !whole.equals(english) || english.indexOf('\n') < 0
        ? whole
        : Arrays.stream(english.split("\n", -1))
            .map(line -> new TemplateMatcher(known).translate(line))
            .collect(Collectors.joining("\n"));
  }

  /**
   * The Chinese of a decision's reason. The words of a project's own strategy stay as they are,
   * however like the host's they read; what the host says of that strategy names it.
   */
  public String chineseReason(String decidedBy, String reason) {
    boolean ours =
        decidedBy.equals(Verdict.BUILT_IN)
            || decidedBy.startsWith(SHIPPED_PACKS)
            || reason.contains(decidedBy);
    return ours ? chinese(reason) : reason;
  }

  private MessageCatalog catalog() {
    MessageCatalog known = catalog;
    if (known == null) {
      known = new MessageCatalog(CatalogFile.readAll());
      catalog = known;
    }
    return known;
  }
}
