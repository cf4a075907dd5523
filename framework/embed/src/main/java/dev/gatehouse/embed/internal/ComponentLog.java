package dev.gatehouse.embed.internal;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes the component runtime's warnings and errors into the log file. Without an OSGi logger
 * factory it would print them, unescaped and with stack traces, to the console.
 */
final class ComponentLog {
  private ComponentLog() {}

  static void register(BundleContext context) {
    Class<org.osgi.service.log.LoggerFactory> factory = org.osgi.service.log.LoggerFactory.class;
    context.registerService(factory, proxy(factory, (self, method, args) -> logger(args[0])), null);
  }

  /**
   * A pack's exception may quote a secret setting. The extensions bundle logs it with those
   * blanked.
   */
  private static Object logger(Object owner) {
    boolean ofPack = owner instanceof Bundle bundle && bundle.getLocation().startsWith("pack:");
    return proxy(
        org.osgi.service.log.Logger.class, (self, method, args) -> log(method, args, ofPack));
  }

  /**
   * The OSGi logger has five overloads for each of six levels, which differ in nothing that matters
   * here.
   */
  private static @Nullable Object log(Method method, Object[] args, boolean ofPack) {
    String name = method.getName();
    if (method.getReturnType() == boolean.class) {
      return name.equals("isErrorEnabled") || name.equals("isWarnEnabled");
    }
    if ((name.equals("error") || name.equals("warn")) && args[0] instanceof String message) {
      Object[] values =
          Stream.of(args)
              .skip(1)
              .flatMap(arg -> arg instanceof Object[] many ? Stream.of(many) : Stream.of(arg))
              .filter(value -> !(ofPack && value instanceof Throwable))
              .toArray();
      // Not the fluent API, which an application's slf4j 1.7 lacks.
      Logger log = LoggerFactory.getLogger(HostFramework.DETAIL_LOG);
      if (name.equals("error")) {
        log.error(message, values);
      } else {
        log.warn(message, values);
      }
    }
    return name.equals("getName") ? HostFramework.DETAIL_LOG : null;
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    InvocationHandler whole =
        (self, method, args) ->
            switch (method.getName()) {
              case "equals" -> self == args[0];
              case "hashCode" -> System.identityHashCode(self);
              case "toString" -> type.getName();
              default -> handler.invoke(self, method, args);
            };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, whole));
  }
}
