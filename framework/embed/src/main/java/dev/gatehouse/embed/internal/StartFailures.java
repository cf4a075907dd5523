package dev.gatehouse.embed.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.framework.BundleException;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says in one sentence why a core bundle cannot start. The stack trace goes to the log file. */
final class StartFailures {
  private static final String REFUSAL = GatehouseException.class.getName() + ": ";
  private static final Pattern CAUSE =
      Pattern.compile("(?ms)(?:\\A|^Caused by: )(.*?)(?=\\R\\t(?:at |\\.\\.\\. )|\\z)");

  private StartFailures() {}

  static GatehouseException because(String message) {
    return new GatehouseException(ErrorCode.UNAVAILABLE, message);
  }

  static GatehouseException of(String bundle, BundleException failure) {
    LoggerFactory.getLogger(HostFramework.DETAIL_LOG)
        .error("The bundle {} cannot start", bundle, failure);
    return because("The bundle " + bundle + " cannot start: " + reason(failure));
  }

  /** The failure is a sentence, or a printed stack trace as the component runtime keeps it. */
  static GatehouseException ofComponent(ComponentDescriptionDTO component, String failure) {
    Logger log = LoggerFactory.getLogger(HostFramework.DETAIL_LOG);
    failure.lines().forEach(line -> log.error("{}: {}", component.name, line.strip()));
    return because(
        "The bundle "
            + component.bundle.symbolicName
            + " cannot start its "
            + component.name.substring(component.name.lastIndexOf('.') + 1)
            + ": "
            + reason(failure));
  }

  static String reason(BundleException failure) {
    Matcher missing =
        Pattern.compile(".*osgi\\.wiring\\.package=([\\w.]+)")
            .matcher(String.valueOf(failure.getMessage()));
    if (missing.find()) {
      return "no bundle provides the package "
          + missing.group(1)
          + ". Unpack the distribution again";
    }
    Throwable root = failure;
    while (root.getCause() != null && !root.toString().startsWith(REFUSAL)) {
      root = root.getCause();
    }
    return reason(root.toString());
  }

  /** The outermost message that was written for users, or else the innermost cause. */
  static String reason(String trace) {
    String reason = trace;
    Matcher causes = CAUSE.matcher(trace);
    while (causes.find()) {
      reason = causes.group(1).strip().replaceAll("\\s*\\R\\s*", " ");
      if (reason.startsWith(REFUSAL)) {
        return reason.substring(REFUSAL.length());
      }
    }
    return reason.replaceFirst("^java\\.io\\.IOException: ", "");
  }
}
