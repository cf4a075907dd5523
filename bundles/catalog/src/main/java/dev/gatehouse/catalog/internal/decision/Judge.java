package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.Rehearsals;
import dev.gatehouse.extensions.Strategies;

/** Lends one version of an authorizer: the strategy in force, or a candidate. */
public interface Judge {
  <R> Outcome<R> call(ExtensionCall<IResourcePermissionAuthorization, R> call);

  static Judge inForce(Strategies strategies) {
    return new Judge() {
      @Override
      public <R> Outcome<R> call(ExtensionCall<IResourcePermissionAuthorization, R> call) {
        return strategies.isBuiltIn(ResourcePoint.POINT)
            ? new Outcome.BuiltIn<>()
            : strategies.call(ResourcePoint.POINT, call);
      }
    };
  }

  static Judge of(Rehearsals.Candidate candidate) {
    return new Judge() {
      @Override
      public <R> Outcome<R> call(ExtensionCall<IResourcePermissionAuthorization, R> call) {
        return candidate.call(ResourcePoint.POINT, call);
      }
    };
  }
}
