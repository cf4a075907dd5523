package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.Rehearsals;
import dev.gatehouse.extensions.Strategies;

/** Lends one version of an authorizer: the strategy in force, or a candidate. */
public interface AuthorizerSource {
  <R> Outcome<R> call(ExtensionCall<IResourcePermissionAuthorization, R> call);

  static AuthorizerSource inForce(Strategies strategies) {
    return new AuthorizerSource() {
      @Override
      public <R> Outcome<R> call(ExtensionCall<IResourcePermissionAuthorization, R> call) {
        return strategies.isBuiltIn(ResourcePoint.POINT)
            ? new Outcome.BuiltIn<>()
            : strategies.call(ResourcePoint.POINT, call);
      }
    };
  }

  static AuthorizerSource of(Rehearsals.Candidate candidate) {
    return new AuthorizerSource() {
      @Override
      public <R> Outcome<R> call(ExtensionCall<IResourcePermissionAuthorization, R> call) {
        return candidate.call(ResourcePoint.POINT, call);
      }
    };
  }
}
