package dev.gatehouse.extensions;

import org.jspecify.annotations.Nullable;

/**
 * How a strategy answered a sample before it served, beside the one that served then.
 *
 * @param inPlaceOf the pack whose strategy served, or null if none did
 * @param asked how many questions both were asked, in the time that there was
 * @param madeUp whether the questions were made up, for want of recent ones
 * @param gained how many were denied and would be allowed
 * @param lost how many were allowed and would be denied, failures included
 * @param failed how many the new strategy gave no answer to
 * @param cause why it gave none to the first of those
 */
public record TrialResult(
    String point,
    String className,
    @Nullable String inPlaceOf,
    int asked,
    boolean madeUp,
    int gained,
    int lost,
    int failed,
    @Nullable String cause) {}
