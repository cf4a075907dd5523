package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Explanation.Basis;
import dev.gatehouse.api.catalog.Explanation.Step;
import dev.gatehouse.api.catalog.Explanation.StepKind;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.RoleSource;
import dev.gatehouse.store.Snapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Retraces a built-in decision to find the grant and the chain behind it, or what is missing. */
final class Explainer {
  /** A grant, and how many levels above the resource it was made. */
  private record Found(Grant grant, int level) {}

  private final Directory directory;
  private final Principal user;
  private final Permission wanted;
  private final List<ResourceNode> lineage;

  /** How many resources of the lineage may be named. */
  private final int named;

  private Explainer(
      Directory directory,
      Principal user,
      Permission wanted,
      List<ResourceNode> lineage,
      Predicate<ResourceNode> nameable) {
    this.directory = directory;
    this.user = user;
    this.wanted = wanted;
    this.lineage = lineage;
    int count = 1;
    while (count < lineage.size() && nameable.test(lineage.get(count))) {
      count++;
    }
    named = count;
  }

  static Explanation explain(Snapshot snapshot, Check check, Predicate<ResourceNode> nameable) {
    Principal user = snapshot.directory().principal(check.userId());
    if (user == null) {
      return refusal(Basis.UNKNOWN_USER, "There is no user with the id " + quote(check.userId()));
    }
    if (!user.enabled()) {
      return refusal(Basis.DISABLED_USER, "The user " + user.name() + " is disabled");
    }
    if (!user.active()) {
      return refusal(Basis.NO_ROLE, "The user " + user.name() + " has no role, and needs one");
    }
    List<ResourceNode> lineage = snapshot.resources().lineage(check.resourceId());
    if (lineage.isEmpty()) {
      return refusal(
          Basis.UNKNOWN_RESOURCE, "There is no resource with the id " + quote(check.resourceId()));
    }
    Explainer explainer =
        new Explainer(snapshot.directory(), user, check.permission(), lineage, nameable);
    return explainer.run(
        snapshot.resources().gives(user, check.resourceId(), Permission.REFERENCE));
  }

  private static Explanation refusal(Basis basis, String reason) {
    return StatedVerdict.denial(basis, Verdict.BUILT_IN, reason + ".").explain();
  }

  /** Most denials meet no grant at all, and then looking up each grant's holder is spared. */
  private Explanation run(boolean anyGrantApplies) {
    if (user.admin()) {
      List<Step> holders = roleChain(Role.ADMINS);
      String reason = user.name() + " holds the role ADMINS" + through(holders);
      return allow(Basis.ADMINISTRATOR, reason + ", which may do everything", holders, null, 0);
    }
    if (user.id().equals(lineage.get(0).ownerId())) {
      String reason = user.name() + " owns " + place(0) + ", and so may do everything to it";
      return allow(Basis.OWNER, reason, userChain(), null, 0);
    }
    Found lesser = null;
    for (int level = 0; ; level++) {
      for (Grant grant : lineage.get(level).grants()) {
        if (!anyGrantApplies || !Grantees.includes(grant, user)) {
          continue;
        }
        if (grant.permission().includes(wanted)) {
          List<Step> holders = chainTo(grant);
          return allow(Basis.GRANT, describe(grant, level, holders), holders, grant, level);
        }
        if (lesser == null || !lesser.grant.permission().includes(grant.permission())) {
          lesser = new Found(grant, level);
        }
      }
      if (level == lineage.size() - 1 || !lineage.get(level).inherits()) {
        return deny(lesser, level);
      }
    }
  }

  private Explanation allow(
      Basis basis, String reason, List<Step> holders, @Nullable Grant grant, int level) {
    return new Explanation(
        true, Verdict.BUILT_IN, reason + ".", basis, holders, grant, downFrom(level), null);
  }

  /** Denies, after a search that ended at the top level. */
  private Explanation deny(@Nullable Found lesser, int top) {
    StringBuilder reason = new StringBuilder("No grant gives ");
    reason.append(user.name()).append(' ').append(wanted).append(" on ").append(place(0));
    List<Step> holders = lesser == null ? userChain() : chainTo(lesser.grant);
    if (lesser != null) {
      reason.append(". Only ").append(describe(lesser.grant, lesser.level, holders));
    }
    boolean shut = top < lineage.size() - 1 && top < named;
    if (shut) {
      reason.append(". Inheritance is off at ").append(place(top));
      reason.append(", so grants above it do not count");
    } else if (lineage.size() == 1 && !lineage.get(0).id().equals(Resource.ROOT)) {
      reason.append(". It does not hang under the root, so it inherits nothing");
    }
    return new Explanation(
        false,
        Verdict.BUILT_IN,
        reason.append('.').toString(),
        Basis.NO_GRANT,
        holders,
        lesser == null ? null : lesser.grant,
        downFrom(lesser == null ? top : lesser.level),
        shut ? resourceStep(top) : null);
  }

  private String describe(Grant grant, int level, List<Step> holders) {
    String name = holders.get(holders.size() - 1).name();
    String holder =
        switch (grant.to()) {
          case EVERYONE -> "everyone";
          case USER -> "the user " + name;
          case ROLE -> "the role " + name + ", which " + user.name() + " holds" + through(holders);
          case GROUP ->
              "the group "
                  + name
                  + (grant.descend() ? " and its subgroups" : "")
                  + ", where "
                  + user.name()
                  + " is a member"
                  + (holders.size() > 2 ? through(holders) : "");
        };
    String inherited = level == 0 ? "" : "; " + place(0) + " inherits it";
    return grant.permission() + " on " + place(level) + " is granted to " + holder + inherited;
  }

  private static String through(List<Step> holders) {
    StringBuilder text = new StringBuilder();
    for (Step step : holders) {
      if (step.kind() == StepKind.GROUP) {
        text.append(text.isEmpty() ? " through the group " : ", under ").append(step.name());
      }
    }
    return text.toString();
  }

  private List<Step> chainTo(Grant grant) {
    String id = grant.id();
    if (id == null || grant.to() == Grantee.USER || grant.to() == Grantee.EVERYONE) {
      return userChain();
    }
    return grant.to() == Grantee.ROLE ? roleChain(id) : groupChain(groupsUpTo(id));
  }

  private List<Step> userChain() {
    return groupChain(List.of());
  }

  /** The shortest way in which the user holds the role. */
  private List<Step> roleChain(String roleId) {
    Account account = Objects.requireNonNull(directory.account(user.id()));
    boolean own = account.user().roleIds().contains(roleId);
    List<Step> chain = groupChain(own ? List.of() : groupsGiving(roleId));
    chain.add(step(StepKind.ROLE, Grantee.ROLE, roleId));
    return chain;
  }

  private List<String> groupsGiving(String roleId) {
    return directory.roleSources(user.id()).stream()
        .filter(source -> source.roleId().equals(roleId))
        .map(RoleSource::groupIds)
        .min(Comparator.comparingInt(List::size))
        .orElseThrow();
  }

  /** The shortest way from one of the user's groups up to this one. */
  private List<String> groupsUpTo(String groupId) {
    List<String> shortest = null;
    for (String own : user.groupIds()) {
      List<String> ids = new ArrayList<>(List.of(own));
      ids.addAll(directory.ancestorIds(own));
      int length = ids.indexOf(groupId) + 1;
      if (length > 0 && (shortest == null || length < shortest.size())) {
        shortest = ids.subList(0, length);
      }
    }
    return Objects.requireNonNull(shortest);
  }

  private List<Step> groupChain(List<String> groupIds) {
    List<Step> chain = new ArrayList<>();
    chain.add(new Step(StepKind.USER, user.id(), user.name()));
    groupIds.forEach(id -> chain.add(step(StepKind.GROUP, Grantee.GROUP, id)));
    return chain;
  }

  private Step step(StepKind kind, Grantee holder, String id) {
    return new Step(kind, id, Objects.requireNonNull(Grantees.nameOf(directory, holder, id)));
  }

  private List<Step> downFrom(int top) {
    List<Step> steps = new ArrayList<>();
    for (int level = Math.min(top, named - 1); level >= 0; level--) {
      steps.add(resourceStep(level));
    }
    return steps;
  }

  private Step resourceStep(int level) {
    return new Step(StepKind.RESOURCE, lineage.get(level).id(), lineage.get(level).name());
  }

  private String place(int level) {
    if (level >= named) {
      return "a resource above";
    }
    ResourceNode node = lineage.get(level);
    return node.id().equals(Resource.ROOT) ? "the root" : quote(node.name());
  }

  private static String quote(String text) {
    return '"' + text + '"';
  }
}
