package dev.gatehouse.extensions.internal.jvm;

import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the JDK does not tell in public. The launcher's manifest opens the packages; where they are
 * closed, or a later JDK differs, each method finds nothing.
 */
final class JdkInternals {
  private JdkInternals() {}

  static List<Thread> allThreads() {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    Thread[] threads = new Thread[root.activeCount() * 2 + 16];
    return Arrays.asList(threads).subList(0, root.enumerate(threads));
  }

  static boolean isOf(ClassLoader loader, @Nullable Object object) {
    return object != null
        && (object == loader
            || (object instanceof Class<?> type ? type : object.getClass()).getClassLoader()
                == loader);
  }

  /** Whether the thread, or the task that it was made for, is of the loader's classes. */
  static boolean runsCodeOf(ClassLoader loader, Thread thread) {
    // Java 19 moved the task into a holder.
    Object holder = Runtime.version().feature() < 19 ? null : read(Thread.class, "holder", thread);
    Object task =
        holder == null
            ? read(Thread.class, "target", thread)
            : read(holder.getClass(), "task", holder);
    return isOf(loader, thread) || isOf(loader, task);
  }

  /** The values of a thread's thread-locals, with what a soft reference among them refers to. */
  static List<Object> threadLocals(Thread thread) {
    List<Object> values = new ArrayList<>();
    for (String name : List.of("threadLocals", "inheritableThreadLocals")) {
      Object map = read(Thread.class, name, thread);
      if (map != null && read(map.getClass(), "table", map) instanceof Object[] entries) {
        for (Object entry : entries) {
          Object value = entry == null ? null : read(entry.getClass(), "value", entry);
          Stream.ofNullable(value instanceof Reference<?> held ? held.get() : value)
              .forEach(values::add);
        }
      }
    }
    return values;
  }

  static List<Thread> shutdownHooks() {
    try {
      Class<?> registry = Class.forName("java.lang.ApplicationShutdownHooks");
      synchronized (registry) {
        return read(registry, "hooks", null) instanceof Map<?, ?> hooks
            ? hooks.keySet().stream().map(Thread.class::cast).toList()
            : List.of();
      }
    } catch (ClassNotFoundException e) {
      return List.of();
    }
  }

  /** Whether its static fields can be read without running its code. */
  static boolean isInitialised(Class<?> type) {
    try {
      Class<?> unsafe = Class.forName("jdk.internal.misc.Unsafe", true, null);
      Object access = unsafe.getMethod("getUnsafe").invoke(null);
      return !(Boolean) unsafe.getMethod("shouldBeInitialized", Class.class).invoke(access, type);
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  private static @Nullable Object read(Class<?> type, String name, @Nullable Object owner) {
    try {
      return read(type.getDeclaredField(name), owner);
    } catch (NoSuchFieldException e) {
      return null;
    }
  }

  static @Nullable Object read(Field field, @Nullable Object owner) {
    try {
      return field.trySetAccessible() ? field.get(owner) : null;
    } catch (IllegalAccessException e) {
      return null;
    }
  }
}
