package dev.gatehouse.host;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Static pages that the web bundle serves outside the API, under a strict content security policy.
 */
@ConsumerType
public interface Site {
  /** A file's bytes, and its media type. */
  record Asset(byte[] content, String mediaType) {}

  /** The file at a decoded, normalised path such as {@code /} or {@code /app.js}, or null. */
  @Nullable Asset find(String path);

  /**
   * All that it may ever serve, as paths such as <code>/js/{rest...}</code>. No pack can have them.
   */
  List<String> paths();
}
