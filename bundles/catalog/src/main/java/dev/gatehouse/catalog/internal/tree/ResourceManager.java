package dev.gatehouse.catalog.internal.tree;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.catalog.EffectiveGrant;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.NewResource;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.catalog.ResourceChange;
import dev.gatehouse.catalog.ResourceEntry;
import dev.gatehouse.catalog.ResourceService;
import dev.gatehouse.catalog.internal.decision.AuthorizerSource;
import dev.gatehouse.catalog.internal.decision.CheckCounts;
import dev.gatehouse.catalog.internal.decision.Grantees;
import dev.gatehouse.catalog.internal.decision.ResourcePages;
import dev.gatehouse.catalog.internal.decision.ResourceView;
import dev.gatehouse.extensions.Strategies;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The resource tree for callers whose rights must be checked. */
@Component
public final class ResourceManager implements ResourceService {
  private final Store store;
  private final Strategies strategies;
  private final AuthorizerSource authorizerSource;
  private final CheckCounts counts;

  @Activate
  public ResourceManager(
      @Reference Store store, @Reference Strategies strategies, @Reference Metrics metrics) {
    this.store = store;
    this.strategies = strategies;
    this.authorizerSource = AuthorizerSource.inForce(strategies);
    this.counts = new CheckCounts(metrics);
  }

  @Override
  public ResourceEntry get(Caller caller, String id) {
    Snapshot snapshot = store.snapshot();
    return new ResourceView(
        snapshot,
        guarded(snapshot, caller, guard -> guard.require(id, Permission.REFERENCE, null)));
  }

  @Override
  public Page<ResourceEntry> children(Caller caller, String id, PageRequest page) {
    Snapshot snapshot = store.snapshot();
    return ResourcePages.page(
        snapshot, guarded(snapshot, caller, guard -> guard.children(id)), page);
  }

  @Override
  public Page<ResourceEntry> search(Caller caller, String text, PageRequest page) {
    return search(caller, text, String::contains, page);
  }

  @Override
  public Page<ResourceEntry> searchExact(Caller caller, String text, PageRequest page) {
    return search(caller, text, String::equals, page);
  }

  private Page<ResourceEntry> search(
      Caller caller, String text, BiPredicate<String, String> nameMatches, PageRequest page) {
    Snapshot snapshot = store.snapshot();
    String folded = Names.fold(text);
    List<String> matches =
        snapshot.resources().nodes().stream()
            .filter(
                node -> node.id().equals(text) || nameMatches.test(Names.fold(node.name()), folded))
            .map(ResourceNode::id)
            .toList();
    return ResourcePages.page(
        snapshot,
        guarded(snapshot, caller, guard -> guard.permitted(matches, Permission.REFERENCE)),
        page);
  }

  @Override
  public List<EffectiveGrant> grants(Caller caller, String id, boolean inherited) {
    Snapshot snapshot = store.snapshot();
    guarded(snapshot, caller, guard -> guard.require(id, Permission.READ, null));
    List<EffectiveGrant> grants = new ArrayList<>();
    for (ResourceNode node : snapshot.resources().lineage(id)) {
      Resource source = new ResourceView(snapshot, node);
      for (Grant grant : node.grants()) {
        String name = Grantees.nameOf(snapshot.directory(), grant.to(), grant.id());
        grants.add(new EffectiveGrant(grant, name, source));
      }
      if (!inherited || !node.inherits()) {
        break;
      }
    }
    return List.copyOf(grants);
  }

  @Override
  public ResourceEntry create(Caller caller, NewResource resource) {
    return write(caller, edit -> edit.create(resource));
  }

  @Override
  public ResourceEntry update(Caller caller, String id, ResourceChange change) {
    return write(caller, edit -> edit.update(id, change));
  }

  @Override
  public void delete(Caller caller, String id, boolean recursive) {
    run(caller, edit -> edit.delete(id, recursive));
  }

  @Override
  public void setGrants(Caller caller, String id, List<Grant> grants) {
    List<Grant> copy = List.copyOf(grants);
    run(caller, edit -> edit.setGrants(id, copy));
  }

  private <T> T guarded(Snapshot snapshot, Caller caller, Function<CallerPermissions, T> read) {
    return counts.countingFailure(
        () -> read.apply(new CallerPermissions(authorizerSource, snapshot, caller)));
  }

  private <T> T write(Caller caller, Function<TreeEdit, T> work) {
    WriteAuthorization pack = new WriteAuthorization(strategies);
    return pack.around(
        () ->
            store.write(
                transaction -> {
                  TreeEdit edit = new TreeEdit(transaction, caller, pack);
                  T result = counts.countingFailure(() -> work.apply(edit));
                  // Last, so that a failed precondition tells nothing of a resource that is hidden.
                  caller.confirm();
                  return result;
                }));
  }

  private void run(Caller caller, Consumer<TreeEdit> work) {
    write(
        caller,
        edit -> {
          work.accept(edit);
          return true;
        });
  }
}
