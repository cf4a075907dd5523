package dev.gatehouse.users.bulk;

import dev.gatehouse.host.Caller;
import org.osgi.annotation.versioning.ProviderType;

/** Changes many users under the rules of a single change. Routes check the functions. */
@ProviderType
public interface BulkChanges {
  /** Reports what {@link #apply} would do, with every refusal, and changes nothing. */
  BulkReport preview(Caller caller, UserSelection users, BulkEdit edit);

  /**
   * Changes all the users in one transaction, or throws the first refusal and changes none.
   *
   * @param approval the preview's; {@code PRECONDITION_FAILED} if a preview would now differ
   */
  BulkReport apply(Caller caller, UserSelection users, BulkEdit edit, String approval);
}
