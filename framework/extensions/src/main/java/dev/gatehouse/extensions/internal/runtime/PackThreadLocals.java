package dev.gatehouse.extensions.internal.runtime;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * The thread-locals that a pack has on a borrowed thread. They take the place of the thread's own
 * for the length of a call, so none stays behind to keep a stopped version in memory. One thread
 * may use them at a time.
 */
final class PackThreadLocals {
  /** One of the two fields in which a thread keeps its thread-locals. */
  private record ThreadField(MethodHandle getter, MethodHandle setter) {
    static @Nullable ThreadField named(String name) {
      try {
        Field field = Thread.class.getDeclaredField(name);
        ThreadField found = field.trySetAccessible() ? opened(field) : byOffset(field);
        return new ThreadField(
            found.getter.asType(MethodType.methodType(Object.class, Thread.class)),
            found.setter.asType(MethodType.methodType(void.class, Thread.class, Object.class)));
      } catch (ReflectiveOperationException | RuntimeException e) {
        return null;
      }
    }

    private static ThreadField opened(Field field) throws IllegalAccessException {
      MethodHandles.Lookup lookup = MethodHandles.lookup();
      return new ThreadField(lookup.unreflectGetter(field), lookup.unreflectSetter(field));
    }

    /** For an application that embeds the host, and has not opened {@code java.lang}. */
    private static ThreadField byOffset(Field field) throws ReflectiveOperationException {
      Class<?> type = Class.forName("sun.misc.Unsafe", true, ClassLoader.getPlatformClassLoader());
      Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      Object unsafe = instance.get(null);
      Object offset = type.getMethod("objectFieldOffset", Field.class).invoke(unsafe, field);
      MethodHandles.Lookup lookup = MethodHandles.lookup();
      MethodHandle get = lookup.unreflect(type.getMethod("getObject", Object.class, long.class));
      MethodHandle put =
          lookup.unreflect(type.getMethod("putObject", Object.class, long.class, Object.class));
      return new ThreadField(
          MethodHandles.insertArguments(get.bindTo(unsafe), 1, offset),
          MethodHandles.insertArguments(put.bindTo(unsafe), 1, offset));
    }

    @Nullable Object exchange(Thread thread, @Nullable Object values) {
      try {
        Object before = (Object) getter.invokeExact(thread);
        setter.invokeExact(thread, values);
        return before;
      } catch (Throwable e) {
        throw new IllegalStateException("A thread's thread-locals could not be set aside", e);
      }
    }
  }

  private static final @Nullable ThreadField PLAIN = ThreadField.named("threadLocals");
  private static final @Nullable ThreadField INHERITABLE =
      ThreadField.named("inheritableThreadLocals");

  private @Nullable Object plain;
  private @Nullable Object inheritable;

  /** Whether this JVM lets a thread's thread-locals be set aside. */
  static boolean areSupported() {
    return PLAIN != null && INHERITABLE != null;
  }

  /** Trades places with those of the current thread. A second call undoes the first. */
  void exchange() {
    if (PLAIN != null && INHERITABLE != null) {
      Thread thread = Thread.currentThread();
      plain = PLAIN.exchange(thread, plain);
      inheritable = INHERITABLE.exchange(thread, inheritable);
    }
  }
}
