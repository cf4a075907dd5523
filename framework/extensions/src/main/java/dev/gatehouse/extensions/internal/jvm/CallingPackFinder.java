package dev.gatehouse.extensions.internal.jvm;

import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleReference;

/** Tells which version of a pack is running on this thread. */
final class CallingPackFinder {
  private final StackWalker stack =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
  private final Predicate<Bundle> isPack;

  CallingPackFinder(Predicate<Bundle> isPack) {
    this.isPack = isPack;
  }

  /** The one whose code is nearest on the stack, or else the one whose thread this is. */
  @Nullable Bundle find() {
    return stack.walk(
        frames ->
            frames
                .map(frame -> packOf(frame.getDeclaringClass().getClassLoader()))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(packOf(Thread.currentThread().getContextClassLoader())));
  }

  private @Nullable Bundle packOf(@Nullable ClassLoader loader) {
    return loader instanceof BundleReference owned && isPack.test(owned.getBundle())
        ? owned.getBundle()
        : null;
  }

  static boolean areOfOnePack(Bundle one, Bundle other) {
    return one.getSymbolicName().equals(other.getSymbolicName());
  }
}
