package dev.gatehouse.api.web;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.NewFunction;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Serves HTTP and console pages. Offer it as a service; all that are offered take part. The host
 * asks for the three lists once, before the version serves. If one is faulty, or claims a path or a
 * page that the host or another extension has, the version is refused and the old one goes on
 * serving.
 */
@ConsumerType
public interface WebExtension {
  List<WebRoute> routes();

  /**
   * The functions that the routes and pages need, other than the built-in ones; each with an id,
   * and parents first. The host creates those that are missing, which grants them to {@code
   * ADMINS}. It never changes or deletes one.
   */
  default List<NewFunction> functions() {
    return List.of();
  }

  default List<ConsolePage> pages() {
    return List.of();
  }

  /**
   * Words a refusal on one of this extension's paths, for a protocol that has a form of its own.
   * That includes the host's refusals, such as 401, 403, 405 and 413, and a handler's failure.
   * Called from many threads at once.
   *
   * @param request it may lack its caller and its body
   * @return null, the default, for the host's problem document
   */
  default @Nullable WebResponse refusal(WebRequest request, GatehouseException refusal) {
    return null;
  }
}
