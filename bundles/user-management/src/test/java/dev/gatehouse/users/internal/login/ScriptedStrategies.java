package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.auth.IAuthentication;
import dev.gatehouse.api.auth.IFunctionAuth;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.PinnedStrategy;
import dev.gatehouse.extensions.Strategies;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.Bundle;

/** Stands in for the extension mechanism: one strategy, called on the caller's thread. */
final class ScriptedStrategies implements Strategies {
  static final String CLASS_NAME = "com.mycomp.Strategy";

  private final Map<ExtensionPoint<?>, Object> chosen = new ConcurrentHashMap<>();

  void authenticate(IAuthentication strategy) {
    chosen.put(LoginPoints.AUTHENTICATION, strategy);
  }

  void authorize(IFunctionAuth strategy) {
    chosen.put(LoginPoints.FUNCTION, strategy);
  }

  @Override
  public boolean isBuiltIn(ExtensionPoint<?> point) {
    return !chosen.containsKey(point);
  }

  @Override
  public int identity(ExtensionPoint<?> point) {
    return System.identityHashCode(chosen.get(point));
  }

  @Override
  public <S, R> Outcome<R> call(ExtensionPoint<S> point, ExtensionCall<S, R> call) {
    if (isBuiltIn(point)) {
      return new Outcome.BuiltIn<>();
    }
    try {
      return new Outcome.Answered<>(
          CLASS_NAME, Objects.requireNonNull(call.apply(point.type().cast(chosen.get(point)))));
    } catch (Exception e) {
      return new Outcome.Failed<>(CLASS_NAME, CLASS_NAME + " threw " + e);
    }
  }

  @Override
  public <S> Outcome<PinnedStrategy<S>> pin(ExtensionPoint<S> point) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void choose(Bundle pack, ExtensionPoint<?> point, String className) {
    throw new UnsupportedOperationException();
  }

  @Override
  public <S> void choose(Bundle pack, ExtensionPoint<S> point, S strategy) {
    throw new UnsupportedOperationException();
  }
}
