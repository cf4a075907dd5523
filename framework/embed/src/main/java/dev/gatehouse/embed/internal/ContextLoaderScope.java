package dev.gatehouse.embed.internal;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;

/**
 * Hides the application's class path from this thread until closed. Threads inherit the context
 * class loader, and our libraries would find the application's through it.
 */
public final class ContextLoaderScope implements AutoCloseable {
  private final ClassLoader before = Thread.currentThread().getContextClassLoader();

  ContextLoaderScope() {
    Thread.currentThread().setContextClassLoader(ClassLoader.getPlatformClassLoader());
  }

  /** The service, with the class path hidden during each call. The guard runs first. */
  public static <T> T around(Class<T> type, T service, Runnable guard) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (method.getDeclaringClass() != Object.class) {
            guard.run();
          } else if (method.getName().equals("equals")) {
            return proxy == arguments[0];
          }
          try (ContextLoaderScope hidden = new ContextLoaderScope()) {
            return method.invoke(service, arguments);
          } catch (InvocationTargetException e) {
            throw e.getTargetException();
          }
        };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  @Override
  public void close() {
    Thread.currentThread().setContextClassLoader(before);
  }
}
