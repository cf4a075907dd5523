package dev.gatehouse.catalog;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.Progress;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Reviews access by the strategy in force, with full disclosure. Whoever calls has decided who may
 * ask. If the strategy fails or is replaced meanwhile, a review throws {@link
 * ErrorCode#UNAVAILABLE}.
 */
@ProviderType
public interface AccessReviews {
  AccessReview review(AccessReview.Question question, Progress progress);

  /**
   * The first page of a new review, or a further page of the review that gave the cursor. It throws
   * {@link ErrorCode#CONFLICT} if that review is forgotten and a new one lists something else.
   */
  Page<AccessReview.Entry> page(
      AccessReview.Question question, PageRequest page, Progress progress);
}
