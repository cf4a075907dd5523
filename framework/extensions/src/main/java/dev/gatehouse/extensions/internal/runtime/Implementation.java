package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.extensions.PointOwner;
import dev.gatehouse.extensions.Strategies;
import dev.gatehouse.host.PooledThread;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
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
  private final BatchedCalls batched;
  private final AtomicBoolean claimAsked = new AtomicBoolean();
  private volatile boolean neverBlocks;
  private volatile @Nullable InlineCalls<S> inline;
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
    batched = new BatchedCalls(executor);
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

  /** {@link Strategies#callDirectly} for a call that has entered the gate, which this leaves. */
  public <R> Outcome<R> callEntered(PointOwner<S> owner, ExtensionCall<S, R> call) {
    // A server's thread that hung in here could not tell its client so.
    Outcome<R> outcome =
        neverBlocks(owner) && !(Thread.currentThread() instanceof PooledThread)
            ? inline().run(call, null)
            : null;
    if (outcome != null) {
      return outcome;
    }
    try {
      return callHeld(call);
    } finally {
      gate.leave();
    }
  }

  /** {@link Strategies#submit} for a call that has entered the gate, which this leaves. */
  public <R> void submitEntered(
      PointOwner<S> owner, ExtensionCall<S, R> call, Consumer<Outcome<R>> done) {
    if (neverBlocks(owner) && inline().run(call, done) != null) {
      return;
    }
    if (executor.isQuick() && Thread.currentThread() instanceof PooledThread server) {
      batched.add(
          server,
          executor.task(0, className, object, call),
          outcome -> {
            gate.leave();
            done.accept(outcome);
          });
      return;
    }
    Outcome<R> outcome;
    try {
      outcome = callHeld(call);
    } finally {
      gate.leave();
    }
    done.accept(outcome);
  }

  @Override
  public <R> boolean tryInline(ExtensionCall<S, R> call, Consumer<Outcome<R>> done) {
    if (!gate.enter()) {
      return false;
    }
    if (inline().run(call, done) != null) {
      return true;
    }
    gate.leave();
    return false;
  }

  /** What the operator is told once it has claimed never to block and overrun; else null. */
  public @Nullable String demotion() {
    InlineCalls<S> known = inline;
    return known != null && known.isDemoted() ? executor.demotion(className) : null;
  }

  /** The first caller asks, under the deadline. Without an answer the claim is not made. */
  private boolean neverBlocks(PointOwner<S> owner) {
    if (!claimAsked.get() && claimAsked.compareAndSet(false, true)) {
      neverBlocks =
          callHeld(owner::neverBlocks) instanceof Outcome.Answered<Boolean> claim && claim.value();
    }
    return neverBlocks;
  }

  private InlineCalls<S> inline() {
    InlineCalls<S> known = inline;
    return known != null ? known : createInline();
  }

  private synchronized InlineCalls<S> createInline() {
    InlineCalls<S> known = inline;
    if (known == null) {
      known = new InlineCalls<>(className, object, gate, executor);
      inline = known;
    }
    return known;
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
