package dev.gatehouse.extensions.internal.jvm;

import java.beans.Introspector;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.runtime.ObjectMethods;
import java.util.List;
import java.util.ResourceBundle;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Parts of the JDK that keep the classes of whoever used them first, or last. */
final class JdkCaches {
  private record Filler(String text) {}

  private JdkCaches() {}

  /** The one thread for timeouts inherits its maker's class loader. */
  static void startTimeoutThread() {
    CompletableFuture.delayedExecutor(0, TimeUnit.SECONDS, Runnable::run).execute(() -> {});
  }

  /** The LDAP client keeps an exception, and with it the classes on the stack of its first user. */
  static void initialiseLdap() throws ClassNotFoundException {
    if (ModuleLayer.boot().findModule("java.naming").isPresent()) {
      Class.forName("com.sun.jndi.ldap.LdapCtx", true, null);
    }
  }

  static void forget(ClassLoader loader) throws ReflectiveOperationException {
    ResourceBundle.clearCache(loader);
    Introspector.flushCaches();
    // Java 17 keeps the last record whose methods were linked, so this links one of the host's.
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    MethodHandle text = lookup.findGetter(Filler.class, "text", String.class);
    for (String method : List.of("equals", "hashCode", "toString")) {
      try {
        ObjectMethods.bootstrap(lookup, method, MethodHandle.class, Filler.class, "text", text);
      } catch (Throwable thrown) {
        throw new ReflectiveOperationException(thrown);
      }
    }
  }
}
