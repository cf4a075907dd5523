package dev.gatehouse.console.internal;

import dev.gatehouse.host.Site;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;

/** The admin pages, read from this bundle's {@code site} folder. */
@Component
public final class ConsoleSite implements Site {
  /** No segment can be {@code ..}, so a path cannot leave the folder. */
  private static final Pattern FILE =
      Pattern.compile("(?:/[\\w-]+)++(?:\\.module)?\\.(html|css|js|svg)");

  private static final Map<String, String> MEDIA_TYPES =
      Map.of(
          "html",
          "text/html; charset=utf-8",
          "css",
          "text/css; charset=utf-8",
          "js",
          "text/javascript; charset=utf-8",
          "svg",
          "image/svg+xml");

  @Override
  public List<String> paths() {
    return List.of("/index.html", "/icon.svg", "/css/{rest...}", "/js/{rest...}");
  }

  @Override
  public @Nullable Asset find(String path) {
    Matcher file = FILE.matcher(path.equals("/") ? "/index.html" : path);
    if (!file.matches()) {
      return null;
    }
    try (InputStream in = ConsoleSite.class.getResourceAsStream("/site" + file.group())) {
      if (in == null) {
        return null;
      }
      byte[] content =
          path.startsWith("/js/vendor/") ? forBrowser(in.readAllBytes()) : in.readAllBytes();
      return new Asset(content, Objects.requireNonNull(MEDIA_TYPES.get(file.group(1))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Preact imports itself by package name, which a browser resolves only through an inline import
   * map that the content security policy forbids. Its source maps are not shipped.
   */
  private static byte[] forBrowser(byte[] module) {
    return new String(module, StandardCharsets.UTF_8)
        .replace("from\"preact\"", "from\"./preact.module.js\"")
        .replaceFirst("//# sourceMappingURL=.*", "")
        .getBytes(StandardCharsets.UTF_8);
  }
}
