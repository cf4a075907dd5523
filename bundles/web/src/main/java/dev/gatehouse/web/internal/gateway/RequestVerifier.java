package dev.gatehouse.web.internal.gateway;

import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.catalog.Checks;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides a request to an application. With a pass that this node has seen, it reads only memory.
 */
final class RequestVerifier {
  private final Store store;
  private final Checks checks;
  private final PassExchange handOver;
  private final DenialLog denials;

  RequestVerifier(Store store, Checks checks, PassExchange handOver, DenialLog denials) {
    this.store = store;
    this.checks = checks;
    this.handOver = handOver;
    this.denials = denials;
  }

  /**
   * Asks the strategy in force, unless the path is public or nobody is logged in.
   *
   * @param rules of the application at the request's origin, if there is one
   * @param base our own address, for a browser that must log in
   * @param answer gets the answer once unless this throws, as {@link Checks#submit} describes
   */
  void verify(
      @Nullable AccessRules rules,
      ForwardedRequest request,
      Supplier<String> base,
      Consumer<GatewayAnswer> answer) {
    // First, as it fails once memory is too old to answer from: a public path may be no longer.
    store.snapshot();
    AccessRules.Requirement needed =
        rules == null ? null : rules.requirement(request.method(), request.path());
    if (rules == null || needed == null) {
      denials.addUnchecked(
          rules == null
              ? "no application is registered at " + request.origin()
              : "an ambiguous path at " + request.origin() + ", " + request.path());
      answer.accept(new GatewayAnswer.Deny(denial(rules, request)));
      return;
    }
    Application application = rules.application();
    GatewayAnswer returned = handOver.finish(application, request, base);
    if (returned != null || needed.resourceId() == null) {
      answer.accept(returned != null ? returned : new GatewayAnswer.Allow(IdentityHeaders.NOBODY));
      return;
    }
    String userId = handOver.userOf(application, request.cookies());
    Directory directory = store.snapshot().directory();
    Account account = userId == null ? null : directory.account(userId);
    Principal principal = userId == null ? null : directory.principal(userId);
    if (account == null || principal == null) {
      answer.accept(handOver.begin(application, request, base.get()));
      return;
    }
    if (principal.changing()) {
      // The application may decide by the groups and roles in the headers, which are outdated.
      denials.addUnchecked(Snapshot.PENDING_REASON);
      answer.accept(new GatewayAnswer.Undecided());
      return;
    }
    Check check =
        Objects.requireNonNull(
            rules.check(principal.id(), needed, request.method(), request.address()));
    checks.submit(
        check,
        verdict ->
            answer.accept(
                verdict.allowed()
                    ? new GatewayAnswer.Allow(IdentityHeaders.of(directory, account, principal))
                    : refusal(application, principal, check, verdict)));
  }

  private GatewayAnswer refusal(
      Application application, Principal principal, Check check, Verdict verdict) {
    denials.add(principal.name(), check, verdict);
    return checks.failed(verdict)
        ? new GatewayAnswer.Undecided()
        : new GatewayAnswer.Deny(
            GatewayPage.forbidden(principal.name(), application.name(), check.permission()));
  }

  /**
   * Words a denial without checking again. nginx drops the page that came with it, and asks anew.
   */
  GatewayPage denial(@Nullable AccessRules rules, ForwardedRequest request) {
    if (rules == null) {
      return GatewayPage.unknownHost(request.origin());
    }
    AccessRules.Requirement needed = rules.requirement(request.method(), request.path());
    if (needed == null) {
      return GatewayPage.ambiguousPath();
    }
    String userId = handOver.userOf(rules.application(), request.cookies());
    Principal user = userId == null ? null : store.snapshot().directory().principal(userId);
    return user == null
        ? GatewayPage.loggedOut()
        : GatewayPage.forbidden(user.name(), rules.application().name(), needed.permission());
  }
}
