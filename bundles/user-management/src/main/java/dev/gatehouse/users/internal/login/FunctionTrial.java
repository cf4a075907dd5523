package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.IFunctionAuth;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.PointOwner;
import dev.gatehouse.extensions.TrialSample;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Makes up the questions with which a new function strategy is tried. */
final class FunctionTrial implements PointOwner<IFunctionAuth> {
  private static final int USERS = 4;
  private static final int FUNCTIONS = 16;

  private final Store store;

  FunctionTrial(Store store) {
    this.store = store;
  }

  @Override
  public TrialSample<IFunctionAuth> sample() {
    Directory directory = store.snapshot().directory();
    List<Principal> users =
        directory.accounts().stream()
            .map(account -> Objects.requireNonNull(directory.principal(account.user().id())))
            .filter(Principal::active)
            .limit(USERS)
            .toList();
    List<TrialSample.Question<IFunctionAuth>> questions = new ArrayList<>();
    directory.functions().stream()
        .map(FunctionNode::id)
        .limit(FUNCTIONS)
        .forEach(function -> users.forEach(user -> questions.add(question(user, function))));
    return new TrialSample<>(questions, true);
  }

  private static TrialSample.Question<IFunctionAuth> question(Principal user, String functionId) {
    return strategy ->
        strategy == null
            ? new Outcome.Answered<>(Verdict.BUILT_IN, user.hasFunction(functionId))
            : strategy.call(
                pack -> {
                  Decision decision = pack.authorize(user, functionId);
                  return decision == null
                      ? null
                      : FunctionChecks.allows(decision, user, functionId);
                });
  }
}
