package dev.gatehouse.extensions.internal.choice;

import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.extensions.PointOwner;
import dev.gatehouse.extensions.internal.runtime.Implementation;
import java.util.List;

/**
 * A point that a host bundle has registered.
 *
 * @param provided the host's own implementations, oldest first
 */
public record HostPoint<S>(
    ExtensionPoint<S> point, PointOwner<S> owner, List<Implementation<S>> provided) {}
