package dev.gatehouse.catalog.internal.review;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.catalog.AccessReview;
import dev.gatehouse.catalog.AccessReview.Entry;
import dev.gatehouse.catalog.AccessReview.Question;
import dev.gatehouse.catalog.internal.decision.AllowedCheck;
import dev.gatehouse.host.Sha256;
import java.lang.ref.SoftReference;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Hands out a review page by page. The latest reviews are kept, so that the strategy is not asked
 * again for each page. A cursor holds a digest of the whole list: a node that does not have the
 * review makes it anew, and goes on only if it lists the same.
 */
final class ReviewPages {
  static final int MAX_KEPT = 8;
  static final Duration MAX_AGE = Duration.ofMinutes(15);

  private static final Pattern CURSOR = Pattern.compile("([0-9a-f]{32})\\.([0-9]{1,9})");

  /** A review, and the checks behind its entries in the same order. */
  record Result(AccessReview review, List<AllowedCheck> checks) {}

  private record Key(Question question, String digest) {}

  private record Kept(SoftReference<AccessReview> review, long since) {}

  private final Map<Key, Kept> kept = new LinkedHashMap<>(MAX_KEPT, 1, true);
  private final LongSupplier nanoTime;

  ReviewPages(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
  }

  Page<Entry> page(Question question, PageRequest page, Supplier<Result> search) {
    String digest = null;
    int from = 0;
    if (page.cursor() != null) {
      Matcher cursor = CURSOR.matcher(page.cursor());
      if (!cursor.matches()) {
        throw badCursor();
      }
      digest = cursor.group(1);
      from = Integer.parseInt(cursor.group(2));
    }
    AccessReview review = digest == null ? null : find(new Key(question, digest));
    if (review == null) {
      Result result = search.get();
      String found = digest(result);
      if (digest != null && !digest.equals(found)) {
        throw GatehouseException.forField(
            ErrorCode.CONFLICT,
            "cursor",
            "Access has changed since the first page was read. Start again without a cursor.");
      }
      digest = found;
      review = result.review();
      if (review.entries().size() > page.limit()) {
        keep(new Key(question, found), review);
      }
    }
    List<Entry> entries = review.entries();
    if (from > entries.size()) {
      throw badCursor();
    }
    int to = Math.min(entries.size(), from + page.limit());
    String next = to < entries.size() ? digest + "." + to : null;
    return new Page<>(entries.subList(from, to), entries.size(), next);
  }

  private synchronized @Nullable AccessReview find(Key key) {
    forgetOld();
    Kept found = kept.get(key);
    return found == null ? null : found.review().get();
  }

  private synchronized void keep(Key key, AccessReview review) {
    forgetOld();
    kept.put(key, new Kept(new SoftReference<>(review), nanoTime.getAsLong()));
    if (kept.size() > MAX_KEPT) {
      kept.remove(kept.keySet().iterator().next());
    }
  }

  private void forgetOld() {
    long now = nanoTime.getAsLong();
    kept.values().removeIf(each -> now - each.since() > MAX_AGE.toNanos());
  }

  /** It leaves out the reasons, in which a strategy may name the time or the node. */
  private static String digest(Result result) {
    MessageDigest sha = Sha256.newDigest();
    AccessReview review = result.review();
    add(sha, review.question().toString());
    add(sha, review.decidedBy() + " " + review.pack());
    for (AllowedCheck check : result.checks()) {
      add(sha, check.userId());
      add(sha, check.resourceId());
    }
    return HexFormat.of().formatHex(sha.digest(), 0, 16);
  }

  private static void add(MessageDigest sha, String text) {
    sha.update(text.getBytes(StandardCharsets.UTF_8));
    sha.update((byte) 0);
  }

  private static GatehouseException badCursor() {
    return GatehouseException.forField(
        ErrorCode.INVALID, "cursor", "cursor must be the next value of the page before.");
  }
}
