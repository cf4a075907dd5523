package dev.gatehouse.catalog.internal.tree;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.catalog.internal.decision.AuthorizerSource;
import dev.gatehouse.catalog.internal.decision.CheckEvaluation;
import dev.gatehouse.catalog.internal.decision.ResourcePoint;
import dev.gatehouse.extensions.Strategies;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The pack's say in one write. A slow pack must not hold up other writers, so a write that needs an
 * answer is given up, the pack is asked, and the write starts again. An answer counts only while
 * the user and the resource still look as they did to the pack.
 */
final class WriteAuthorization implements AuthorizerSource {
  /** A write asks three times at most; the rest is for changes that overtake it. */
  private static final int MAX_ROUNDS = 10;

  /** Ends a write that has questions for the pack. */
  private static final class Unanswered extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Unanswered() {
      super(null, null, false, false);
    }
  }

  private final Strategies strategies;
  private final Map<List<?>, @Nullable Decision> answers = new HashMap<>();
  private final List<AccessRequest> open = new ArrayList<>();
  private Outcome<List<@Nullable Decision>> last = new Outcome.BuiltIn<>();
  private int answeredBy;

  WriteAuthorization(Strategies strategies) {
    this.strategies = strategies;
  }

  /** Runs a write that has this as its authorizer source. */
  <T> T around(Supplier<T> write) {
    for (int round = 0; round < MAX_ROUNDS; round++) {
      try {
        return write.get();
      } catch (Unanswered e) {
        askPack();
      }
    }
    throw new GatehouseException(
        ErrorCode.CONFLICT, "The resource, your roles or the strategy kept changing. Try again.");
  }

  @Override
  public <R> Outcome<R> call(ExtensionCall<IResourcePermissionAuthorization, R> call) {
    if (strategies.isBuiltIn(ResourcePoint.POINT)) {
      return new Outcome.BuiltIn<>();
    }
    if (last instanceof Outcome.Failed<List<@Nullable Decision>> failed) {
      return new Outcome.Failed<>(failed.className(), failed.cause());
    }
    forgetIfReplaced();
    R value;
    try {
      value =
          call.apply(
              (user, resource, permission) ->
                  recall(new AccessRequest(user, resource, permission)));
    } catch (Exception e) {
      throw new IllegalStateException("Recalling an answer cannot fail", e);
    }
    if (value != null
        && open.isEmpty()
        && last instanceof Outcome.Answered<List<@Nullable Decision>> answered) {
      return new Outcome.Answered<>(answered.className(), value);
    }
    throw new Unanswered();
  }

  private Decision recall(AccessRequest request) {
    Decision known = answers.get(facts(request));
    if (known == null) {
      open.add(request);
      return Decision.deny("The pack has not been asked yet.");
    }
    return known;
  }

  private void askPack() {
    List<AccessRequest> requests = List.copyOf(open);
    open.clear();
    forgetIfReplaced();
    last = strategies.call(ResourcePoint.POINT, pack -> CheckEvaluation.ask(pack, requests));
    if (last instanceof Outcome.Answered<List<@Nullable Decision>> answered) {
      if (answered.value().contains(null)) {
        last =
            new Outcome.Failed<>(
                answered.className(), CheckEvaluation.returnedNull(answered.className()));
      }
      for (int i = 0; i < requests.size(); i++) {
        answers.put(facts(requests.get(i)), answered.value().get(i));
      }
    }
  }

  private void forgetIfReplaced() {
    int inForce = strategies.identity(ResourcePoint.POINT);
    if (inForce != answeredBy) {
      answers.clear();
      answeredBy = inForce;
    }
  }

  /** All that a question shows to the pack. */
  private static List<?> facts(AccessRequest request) {
    Subject user = request.subject();
    Resource resource = request.resource();
    return Arrays.asList(
        request.permission(),
        user.id(),
        user.name(),
        user.groupIds(),
        user.enclosingGroupIds(),
        user.roleIds(),
        user.attributes(),
        resource.id(),
        resource.type(),
        resource.path(),
        resource.parentId(),
        resource.ownerId(),
        resource.inherits());
  }
}
