package dev.gatehouse.catalog.internal.review;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.catalog.CatalogService;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.catalog.AccessReview;
import dev.gatehouse.catalog.AccessReview.About;
import dev.gatehouse.catalog.AccessReview.Entry;
import dev.gatehouse.catalog.AccessReview.Question;
import dev.gatehouse.catalog.AccessReviews;
import dev.gatehouse.catalog.internal.decision.AccessSearch;
import dev.gatehouse.catalog.internal.decision.AllowedCheck;
import dev.gatehouse.catalog.internal.decision.BuiltInVerdict;
import dev.gatehouse.catalog.internal.decision.ResourcePages;
import dev.gatehouse.extensions.PinnedStrategy;
import dev.gatehouse.extensions.Strategies;
import dev.gatehouse.host.Names;
import dev.gatehouse.host.WorkLimit;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import java.time.Instant;
import java.util.AbstractList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Makes reviews. Only two large ones run at a time, which leaves the strategy to live checks. */
@Component
public final class AccessReviewer implements AccessReviews {
  private final Store store;
  private final Strategies strategies;
  private final WorkLimit large = new WorkLimit(2, 32, "access reviews");
  private final ReviewPages pages = new ReviewPages(System::nanoTime);

  @Activate
  public AccessReviewer(@Reference Store store, @Reference Strategies strategies) {
    this.store = store;
    this.strategies = strategies;
  }

  @Override
  public AccessReview review(Question question, Progress progress) {
    return search(question, progress).review();
  }

  @Override
  public Page<Entry> page(Question question, PageRequest page, Progress progress) {
    return pages.page(question, page, () -> search(question, progress));
  }

  private ReviewPages.Result search(Question question, Progress progress) {
    if (candidates(store.snapshot(), question) <= CatalogService.MAX_BATCH) {
      return searchNow(question, progress);
    }
    return large.run(progress, () -> searchNow(question, progress));
  }

  private ReviewPages.Result searchNow(Question question, Progress progress) {
    Instant time = Instant.now();
    Snapshot snapshot = store.snapshot();
    int candidates = candidates(snapshot, question);
    AccessSearch search =
        new AccessSearch(strategies, snapshot, question.permission(), Map.of(), progress);
    String id = question.id();
    boolean ofUser = question.about() == About.USER;
    List<AllowedCheck> matches =
        ofUser
            ? sorted(search.resources(id, null), it -> search.resource(it.resourceId()).path())
            : sorted(search.users(id), it -> search.user(it.userId()).name());
    PinnedStrategy<?> strategy = search.strategy();
    AccessReview review =
        new AccessReview(
            question,
            ofUser ? search.user(id).name() : search.resource(id).path(),
            ofUser ? refusal(snapshot, search.user(id)) : null,
            time,
            search.decidedBy(),
            strategy == null
                ? null
                : new AccessReview.Pack(strategy.pack(), strategy.version(), strategy.checksum()),
            candidates,
            new Entries(snapshot, question.permission(), search.decidedBy(), matches));
    return new ReviewPages.Result(review, matches);
  }

  /** Refuses a question about nothing, as an empty list would pass for "nobody has access". */
  private static int candidates(Snapshot snapshot, Question question) {
    String id = question.id();
    if (question.about() == About.USER) {
      if (snapshot.directory().account(id) == null) {
        throw new GatehouseException(
            ErrorCode.NOT_FOUND, "There is no user with the id \"" + id + "\".");
      }
      return snapshot.resources().nodes().size();
    }
    if (snapshot.resources().node(id) == null) {
      throw new GatehouseException(ErrorCode.NOT_FOUND, ResourcePages.notFound(id, false));
    }
    return snapshot.directory().accounts().size();
  }

  private static @Nullable String refusal(Snapshot snapshot, Principal user) {
    return user.active()
        ? null
        : new BuiltInVerdict(snapshot, user.id(), Resource.ROOT, Permission.REFERENCE).reason();
  }

  private static List<AllowedCheck> sorted(
      List<AllowedCheck> matches, Function<AllowedCheck, String> nameOf) {
    record Keyed(String name, AllowedCheck match) {}
    return matches.stream()
        .map(match -> new Keyed(Names.fold(nameOf.apply(match)), match))
        .sorted(
            Comparator.comparing(Keyed::name)
                .thenComparing(keyed -> keyed.match().userId())
                .thenComparing(keyed -> keyed.match().resourceId()))
        .map(Keyed::match)
        .toList();
  }

  /** Explains a match only when it is read, so that a long list holds no text. */
  private static final class Entries extends AbstractList<Entry> implements RandomAccess {
    private final Snapshot snapshot;
    private final Permission permission;
    private final String decidedBy;
    private final List<AllowedCheck> matches;

    Entries(
        Snapshot snapshot, Permission permission, String decidedBy, List<AllowedCheck> matches) {
      this.snapshot = snapshot;
      this.permission = permission;
      this.decidedBy = decidedBy;
      this.matches = matches;
    }

    @Override
    public Entry get(int index) {
      AllowedCheck match = matches.get(index);
      Directory directory = snapshot.directory();
      User user = Objects.requireNonNull(directory.account(match.userId())).user();
      return new Entry(
          user,
          user.groupIds().stream()
              .map(directory::group)
              .filter(Objects::nonNull)
              .map(Group::name)
              .toList(),
          match.resource(snapshot),
          match.verdict(snapshot, permission, decidedBy).explain());
    }

    @Override
    public int size() {
      return matches.size();
    }
  }
}
