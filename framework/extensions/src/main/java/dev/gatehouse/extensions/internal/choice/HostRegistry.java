package dev.gatehouse.extensions.internal.choice;

import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.extensions.ExtensionPoints;
import dev.gatehouse.extensions.PointOwner;
import dev.gatehouse.extensions.internal.runtime.Implementation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The host's side of the registry. */
public final class HostRegistry implements ExtensionPoints {
  private final ExtensionRouter router;
  private final int threads;

  /** Each implementation that the host provides may have this many threads. */
  public HostRegistry(ExtensionRouter router, int threads) {
    this.router = router;
    this.threads = threads;
  }

  @Override
  public <S> Registration register(ExtensionPoint<S> point, PointOwner<S> owner) {
    router.update(
        inputs -> {
          PointRules.requireFree(inputs, point, null);
          return inputs.withHostPoint(point.id(), new HostPoint<>(point, owner, List.of()));
        });
    return () -> {
      HostPoint<?> leaving = router.inputs().hostPoints().get(point.id());
      router.update(inputs -> inputs.withHostPoint(point.id(), null));
      if (leaving != null) {
        leaving.provided().forEach(Implementation::withdraw);
      }
    };
  }

  @Override
  public <S> Registration provide(ExtensionPoint<S> point, S implementation) {
    PointRoute<S> slot = router.table().slot(point);
    if (slot == null || slot.pack() != null || slot.isChosen()) {
      throw new IllegalStateException(
          point.id() + " is no point of the host that all take part in");
    }
    Implementation<S> provided = Implementation.ofHost(slot.point(), implementation, threads);
    edit(point, list -> list.add(provided));
    return () -> {
      edit(point, list -> list.remove(provided));
      provided.withdraw();
    };
  }

  @SuppressWarnings("unchecked") // The types have just been compared.
  private <S> void edit(ExtensionPoint<S> point, Consumer<List<Implementation<S>>> change) {
    router.update(
        inputs -> {
          HostPoint<?> found = inputs.hostPoints().get(point.id());
          if (found == null || found.point().type() != point.type()) {
            return inputs;
          }
          HostPoint<S> before = (HostPoint<S>) found;
          List<Implementation<S>> provided = new ArrayList<>(before.provided());
          change.accept(provided);
          return inputs.withHostPoint(
              point.id(), new HostPoint<>(before.point(), before.owner(), List.copyOf(provided)));
        });
  }

  @Override
  public <S> List<Extension<S>> serving(ExtensionPoint<S> point) {
    PointRoute<S> slot = router.table().slot(point);
    return slot == null ? List.of() : slot.extensions();
  }

  @Override
  public <S, T> T with(
      ExtensionPoint<S> point,
      Function<List<Extension<S>>, @Nullable Extension<S>> pick,
      Function<@Nullable Extension<S>, T> work) {
    while (true) {
      List<Extension<S>> serving = serving(point);
      if (pick.apply(serving) instanceof Implementation<S> picked) {
        if (picked.gate().enter()) {
          try {
            return work.apply(picked);
          } finally {
            picked.gate().leave();
          }
        }
      } else if (serving.stream().noneMatch(Extension::isRetired)) {
        // Otherwise the one that was wanted may have left before it could describe itself.
        return work.apply(null);
      }
    }
  }
}
