package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.Extension;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** An object that answers a point, with the gate and the threads of the version that holds it. */
public final class Implementation<S> implements Extension<S> {
  private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(30);

  private record Description(Object question, Outcome<?> answer, long at) {}

  private final @Nullable String pack;
  private final String className;
  private final S object;
  private final ActiveCalls gate;
  private final DeadlineExecutor executor;
  private volatile @Nullable Description description;

  Implementation(
      @Nullable String pack,
      String className,
      S object,
      ActiveCalls gate,
      DeadlineExecutor executor) {
    this.pack = pack;
    this.className = className;
    this.object = object;
    this.gate = gate;
    this.executor = executor;
  }

  /** One that the host provides. It has a gate and threads to itself, until {@link #withdraw}. */
  public static <S> Implementation<S> ofHost(ExtensionPoint<S> point, S object, int threads) {
    DeadlineExecutor executor =
        new DeadlineExecutor(
            "gatehouse-" + point.id(),
            point.deadline(),
            threads,
            object.getClass()::getClassLoader,
            new FailureText("built-in", List.of()));
    return new Implementation<>(
        null, PackClasses.nameOf(object), object, new ActiveCalls(), executor);
  }

  /** Ends one that the host provided. */
  public void withdraw() {
    gate.close();
    executor.close();
  }

  public ActiveCalls gate() {
    return gate;
  }

  @Override
  public @Nullable String pack() {
    return pack;
  }

  @Override
  public String className() {
    return className;
  }

  @Override
  public boolean isRetired() {
    return gate.isClosed();
  }

  @Override
  public int hangingCalls() {
    return executor.abandoned();
  }

  /** For a caller who keeps the version running by other means. */
  public <R> Outcome<R> callHeld(ExtensionCall<S, R> call) {
    return executor.call(className, object, call);
  }

  @Override
  public <R> Outcome<R> call(ExtensionCall<S, R> call) {
    if (!gate.join()) {
      return stopped();
    }
    try {
      return callHeld(call);
    } finally {
      gate.leave();
    }
  }

  @Override
  public <R> Outcome<R> call(Duration deadline, Runnable waiting, ExtensionCall<S, R> call) {
    if (!gate.join()) {
      return stopped();
    }
    try {
      return executor.call(className, object, call, deadline, waiting);
    } finally {
      gate.leave();
    }
  }

  private <R> Outcome<R> stopped() {
    return new Outcome.Failed<>(className, className + " has been replaced or removed");
  }

  @Override
  @SuppressWarnings("unchecked") // An answer is repeated only for the question that it was made by.
  public <D> Outcome<D> describe(ExtensionCall<S, D> question) {
    Description known = description;
    if (known == null
        || known.question() != question
        || (known.answer() instanceof Outcome.Failed
            && System.nanoTime() - known.at() > RETRY_NANOS)) {
      known = new Description(question, call(question), System.nanoTime());
      description = known;
    }
    return (Outcome<D>) known.answer();
  }
}
