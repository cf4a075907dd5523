import { at, getAll, write } from "../../lib/api.js";
import { div } from "../../lib/dom.js";
import { useLoad } from "../../lib/hooks.js";
import { t, term } from "../../lib/i18n.js";
import { useSession } from "../../lib/session.js";
import { badge, card, muted } from "../../ui/blocks.js";
import { confirms } from "../../ui/dialogs.js";
import { dataTable } from "../../ui/tables.js";

/** @type {import("../terms.js").Terms} */
const STATES = {
  CURRENT: "Up to date",
  BEHIND: "Catching up",
  FAILING: "Failing",
  ABSENT: "Not deployed",
};

/** @type {Record<string, import("../../ui/blocks.js").Tone>} */
const TONES = { CURRENT: "good", BEHIND: "info", FAILING: "bad", ABSENT: "warn" };

/** @param {Api.Listener} listener */
function remedy({ name, state }) {
  if (state === "FAILING")
    return confirms(t("Skip event"), {
      question: t("Skip the event that {name} fails on?", { name }),
      consequence: t("The listener never hears this event, and goes on with the next."),
      done: t("Skipped"),
      action: () => write("POST", at`/listeners/${name}/skips`),
    });
  return (
    state === "ABSENT" &&
    confirms(t("Forget"), {
      question: t("Forget the listener {name}?", { name }),
      consequence: t("The events that wait for it are dropped. If it returns, it starts anew."),
      done: t("Forgotten"),
      action: () => write("DELETE", at`/listeners/${name}`),
    })
  );
}

/** Nothing, unless some pack has or had a listener. */
export function ListenersCard() {
  const { admin } = useSession();
  /** @type {import("../../lib/hooks.js").Loaded<Api.Listener[]>} */
  const { value: listeners = [] } = useLoad(() => getAll("/listeners"), [], 2000);
  return (
    listeners.length > 0 &&
    card(
      { title: t("Listeners") },
      dataTable(
        t("Listeners"),
        listeners,
        [
          [
            t("Listener"),
            ({ name, failure }) => [name, failure && div({ class: "small error" }, failure)],
          ],
          [t("Status"), ({ state }) => badge(term(STATES, state), TONES[state])],
          [t("Events behind"), (listener) => listener.lagEvents],
          [t("Seconds behind"), (listener) => listener.lagSeconds],
          [t("Node"), (listener) => listener.node ?? muted("—")],
          ["", (listener) => admin && remedy(listener)],
        ],
        (listener) => listener.name,
      ),
    )
  );
}
