package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.extensions.internal.state.SecretSettings;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts what a pack throws into words that hold neither its classes nor its secrets. */
final class FailureText {
  private static final Logger LOG = LoggerFactory.getLogger(FailureText.class);
  private static final int MAX_WORDS = 600;
  private static final int MAX_TRACE = 8000;
  private static final int MAX_CAUSES = 10;
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final String label;
  private final List<String> secrets;
  private final AtomicLong quietUntil = new AtomicLong(System.nanoTime());

  FailureText(String label, List<String> secrets) {
    this.label = label;
    this.secrets = secrets;
  }

  /** The same, hiding these values too. */
  FailureText alsoHiding(List<String> more) {
    return new FailureText(label, Stream.concat(secrets.stream(), more.stream()).toList());
  }

  /** The exception and its root cause. */
  String describe(Throwable thrown) {
    Throwable outer = thrown;
    if ((outer instanceof InvocationTargetException || outer instanceof BundleException)
        && outer.getCause() != null) {
      outer = outer.getCause();
    }
    Throwable root = outer;
    for (int i = 0; i < MAX_CAUSES && root.getCause() != null; i++) {
      root = root.getCause();
    }
    String words = String.valueOf(outer);
    boolean saysMore = root != outer && !words.contains(String.valueOf(root.getMessage()));
    return clean(saysMore ? words + " (caused by " + root + ")" : words, MAX_WORDS);
  }

  /** The same for a printed stack trace, which is all that Declarative Services keeps. */
  String describe(String trace) {
    LOG.warn("Pack {}: a component failed: {}", label, clean(trace, MAX_TRACE));
    return clean(
        trace
            .lines()
            .filter(line -> !line.startsWith("\t"))
            .map(line -> line.replaceFirst("^Caused by: ", ""))
            .filter(line -> !line.equals(InvocationTargetException.class.getName()))
            .collect(Collectors.joining("; ")),
        MAX_WORDS);
  }

  void log(String what, @Nullable Throwable thrown) {
    StringWriter trace = new StringWriter();
    if (thrown != null) {
      thrown.printStackTrace(new PrintWriter(trace.append(": ")));
    }
    LOG.warn("Pack {}: {}{}", label, what, clean(trace.toString(), MAX_TRACE));
  }

  /** Logs at most once in ten seconds, because a broken strategy fails on every request. */
  void logNowAndThen(String what, @Nullable Throwable thrown) {
    long now = System.nanoTime();
    long until = quietUntil.get();
    if (now - until >= 0 && quietUntil.compareAndSet(until, now + QUIET_NANOS)) {
      log(what, thrown);
    }
  }

  String clean(String text, int limit) {
    String hidden =
        SecretSettings.hide(text, secrets)
            .replaceAll(
                " not found by \\S+ \\[\\d+]",
                " is neither in the pack nor in its Import-Package header");
    return hidden.length() > limit ? hidden.substring(0, limit) + "..." : hidden;
  }
}
