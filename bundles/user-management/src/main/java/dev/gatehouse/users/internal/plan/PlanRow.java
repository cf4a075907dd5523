package dev.gatehouse.users.internal.plan;

import dev.gatehouse.api.plan.Entry;

/**
 * An entry with the id it has in the draft.
 *
 * @param entry for a sync, with its references turned into stored ids
 * @param identified false for a row whose id is missing or repeated: it gets a stand-in, so that
 *     its other fields are checked too
 */
record PlanRow(String id, Entry entry, boolean identified) {}
