package dev.gatehouse.extensions.internal.jvm;

import java.io.Closeable;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.sql.Connection;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Timer;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the pools, clients, executors and timers in a stopped version's fields. On a class path the
 * end of the process closes them, so authors often do not, and their threads would keep them and
 * their connections for ever.
 */
final class OpenResources {
  private static final int MAX_OBJECTS = 50_000;
  private static final int MAX_MEMBERS = 64;

  private final ClassLoader loader;
  private final Set<String> ownClasses;
  private final boolean alone;
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Deque<Object> left = new ArrayDeque<>();

  /**
   * @param ownClasses the names of the classes outside its libraries
   * @param alone whether it uses no other pack, so that an executor cannot be another's
   */
  OpenResources(ClassLoader loader, Set<String> ownClasses, boolean alone) {
    this.loader = loader;
    this.ownClasses = ownClasses;
    this.alone = alone;
  }

  /** Searches these objects, and the static fields of these classes. */
  List<AutoCloseable> find(Collection<?> objects, Collection<Class<?>> classes) {
    objects.forEach(this::add);
    classes.stream().filter(JdkInternals::isInitialised).forEach(type -> addFields(type, null));
    List<AutoCloseable> found = new ArrayList<>();
    while (!left.isEmpty()) {
      Object next = left.remove();
      if (next instanceof ExecutorService executor) {
        Stream.<AutoCloseable>of(executor::shutdownNow).filter(one -> alone).forEach(found::add);
      } else if (next instanceof Timer timer) {
        Stream.<AutoCloseable>of(timer::cancel).filter(one -> alone).forEach(found::add);
      } else if (next instanceof AutoCloseable resource && mayClose(resource)) {
        found.add(resource);
      } else {
        lookInto(next);
      }
    }
    return found;
  }

  /** The author may have closed it, and a stream may be the host's standard output. */
  private boolean mayClose(AutoCloseable resource) {
    boolean stream =
        Stream.of(InputStream.class, OutputStream.class, Reader.class, Writer.class)
            .anyMatch(type -> type.isInstance(resource));
    boolean closesTwice =
        resource instanceof Closeable
            || resource instanceof Connection
            || !ownClasses.contains(resource.getClass().getName());
    return JdkInternals.isOf(loader, resource) && !stream && closesTwice;
  }

  private void lookInto(Object object) {
    if (object.getClass().getClassLoader() == loader) {
      for (Class<?> type = object.getClass();
          type != null && type.getClassLoader() == loader;
          type = type.getSuperclass()) {
        addFields(type, object);
      }
    } else if (object instanceof AtomicReference<?> reference) {
      add(reference.get());
    } else if (object.getClass().getName().startsWith("java.util.")) {
      Object members = object instanceof Map<?, ?> map ? map.values() : object;
      if (members instanceof Collection<?> few && few.size() <= MAX_MEMBERS) {
        Stream.of(few.toArray()).forEach(this::add);
      }
    }
  }

  private void addFields(Class<?> type, @Nullable Object owner) {
    Field[] fields;
    try {
      fields = type.getDeclaredFields();
    } catch (LinkageError lacksOptionalLibrary) {
      return;
    }
    for (Field field : fields) {
      if (!field.getType().isPrimitive()
          && Modifier.isStatic(field.getModifiers()) == (owner == null)) {
        add(JdkInternals.read(field, owner));
      }
    }
  }

  private void add(@Nullable Object object) {
    if (object != null && seen.size() < MAX_OBJECTS && seen.add(object)) {
      left.add(object);
    }
  }
}
