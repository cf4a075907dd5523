package dev.gatehouse.catalog;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.catalog.EffectiveGrant;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.NewResource;
import dev.gatehouse.host.Caller;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Reads and changes the resource tree. A caller needs the stated permission by the strategy in
 * force, and a resource they may not even reference is reported as missing. Trusted callers and
 * holders of {@code ADMINS} need none, so that no pack can lock them out.
 */
@ProviderType
public interface ResourceService {
  /** Needs {@code WRITE} on the parent. */
  ResourceEntry create(Caller caller, NewResource resource);

  /** Needs {@code REFERENCE}; the root needs nothing. */
  ResourceEntry get(Caller caller, String id);

  /** The children that the caller may reference, by name. */
  Page<ResourceEntry> children(Caller caller, String id, PageRequest page);

  /** What the caller may reference, with this id or with the text in its name; by name. */
  Page<ResourceEntry> search(Caller caller, String text, PageRequest page);

  /** As {@link #search}, for the whole name. */
  Page<ResourceEntry> searchExact(Caller caller, String text, PageRequest page);

  /**
   * Renaming needs {@code WRITE} and all else {@code GRANT}; a move also needs {@code WRITE} on the
   * new parent.
   */
  ResourceEntry update(Caller caller, String id, ResourceChange change);

  /** Needs {@code GRANT} on all that is deleted, since whoever creates an id anew owns it. */
  void delete(Caller caller, String id, boolean recursive);

  /** Own grants and, if asked for, inherited ones, nearest first. Needs {@code READ}. */
  List<EffectiveGrant> grants(Caller caller, String id, boolean inherited);

  /** Needs {@code GRANT}. */
  void setGrants(Caller caller, String id, List<Grant> grants);
}
