/** What is shown in place of data: loading, nothing, failure, progress. */
import { ApiError, at, call, refresh } from "../lib/api.js";
import { div, p, progress, span, useEffect, useState } from "../lib/dom.js";
import { t, term } from "../lib/i18n.js";
import { muted, notice, press, row } from "./blocks.js";
import { icon } from "./icons.js";

/** @typedef {import("../lib/i18n.js").Phrase} Phrase */

/** @type {Record<string, Phrase>} */
const HEADLINES = {
  INVALID: "Something entered is not valid",
  TOO_LONG: "A value is too long",
  UNAUTHENTICATED: "Your login has ended",
  LOGIN_FAILED: "The login was refused",
  PASSWORD_CHANGE_REQUIRED: "The temporary password must be replaced first",
  FORBIDDEN: "You are not allowed to do this",
  ESCALATION: "You cannot hand out more than you hold",
  NOT_FOUND: "Not found",
  DUPLICATE_ID: "This ID is taken",
  DUPLICATE_NAME: "This name is taken",
  CYCLE: "Nothing can be placed inside itself",
  BUILT_IN: "This is built in and cannot be changed",
  NOT_EMPTY: "It still holds something",
  LAST_ADMINISTRATOR: "One administrator must remain",
  CONFLICT: "This cannot be done now",
  PRECONDITION_FAILED: "Someone else is changing this; try again",
  CANCELLED: "Cancelled; nothing was changed",
  TOO_LARGE: "This is past a size limit",
  PACK_REJECTED: "The pack was rejected",
  DATA_REJECTED: "The data has errors; nothing was changed",
  THROTTLED: "Too many attempts; try again later",
  INTERNAL: "The host failed unexpectedly",
  UNAVAILABLE: "A system is unavailable; try again later",
  UNREACHABLE: "The host cannot be reached",
};

/** @type {Record<string, Phrase>} */
const PHASES = {
  starting: "Starting",
  waiting: "Waiting",
  reading: "Reading",
  planning: "Planning",
  hashing: "Hashing passwords",
  writing: "Writing",
  comparing: "Comparing",
  reviewing: "Reviewing",
  saving: "Saving the file",
};

/**
 * @param {unknown} error
 * @param {import("../lib/dom.js").Content} [action]
 */
export function failure(error, action) {
  if (!error) return null;
  return error instanceof ApiError
    ? notice("bad", term(HEADLINES, error.problem.code), error.problem.detail, action)
    : notice(
        "bad",
        t("Something went wrong"),
        error instanceof Error ? error.message : String(error),
        action,
      );
}

export function loading() {
  return div({ class: "blank", role: "status" }, div({ class: "spinner" }), t("Loading…"));
}

/**
 * @param {string} text
 * @param {import("./icons.js").IconName} [symbol]
 */
export function empty(text, symbol = "empty") {
  return div({ class: "blank" }, icon(symbol), p(null, text));
}

/**
 * @template T
 * @param {import("../lib/hooks.js").Loaded<T>} loaded
 * @param {(value: T) => import("../lib/dom.js").Content} show
 */
export function whenLoaded({ value, error }, show) {
  if (error) return failure(error, press(t("Try again"), refresh));
  return value === undefined ? loading() : show(value);
}

/** @param {{ busy: boolean, job?: Api.Job<unknown> }} work */
export function jobProgress({ busy, job }) {
  if (!busy) return null;
  const phase = term(PHASES, job?.phase ?? "starting");
  return div(
    { class: "stack tight" },
    row(
      span({ class: "grow", role: "status" }, phase),
      !!job?.total && muted(t("{done} of {total}", { done: job.done, total: job.total })),
      !!job?.secondsLeft && muted(t("about {seconds} s left", { seconds: job.secondsLeft })),
      job && press(t("Cancel"), () => call("DELETE", at`/jobs/${job.id}`)),
    ),
    job?.total
      ? progress({ key: "known", "aria-label": phase, max: job.total, value: job.done })
      : progress({ key: "unknown", "aria-label": phase }),
  );
}

/**
 * Says briefly that something worked.
 * @param {string} text
 */
export function toast(text) {
  dispatchEvent(new CustomEvent("toast", { detail: text }));
}

export function Toasts() {
  const [text, setText] = useState("");
  useEffect(() => {
    let timer = 0;
    addEventListener("toast", (event) => {
      setText(/** @type {CustomEvent<string>} */ (event).detail);
      clearTimeout(timer);
      timer = setTimeout(() => setText(""), 4000);
    });
  }, []);
  return div(
    { class: "toasts", role: "status" },
    text && div({ class: "toast" }, icon("check"), text),
  );
}
