import { go, href, useAddress } from "../lib/address.js";
import { get } from "../lib/api.js";
import { code, form, h, p, span } from "../lib/dom.js";
import { useForm, useLoad } from "../lib/hooks.js";
import { t, time } from "../lib/i18n.js";
import { card, muted, pageHead, press } from "../ui/blocks.js";
import { field } from "../ui/fields.js";
import { whenLoaded } from "../ui/states.js";
import { PAGE_SIZE, pagedTable } from "../ui/tables.js";

/** @typedef {Record<"actor" | "action" | "target" | "from" | "to", string>} Filter times are local */

/** @param {string} local */
const instant = (local) => local && new Date(local).toISOString();

/** @param {{ filter: Filter }} props */
function Filters({ filter }) {
  const { values, bind } = useForm(filter);
  /** @param {Event} event */
  function onSubmit(event) {
    event.preventDefault();
    go(href("audit", values));
  }
  return form(
    { class: "filters", onSubmit },
    field(t("Who"), bind("actor")),
    field(t("Action"), bind("action"), { placeholder: "user." }),
    field(t("Target"), bind("target")),
    field(t("From"), bind("from"), { type: "datetime-local" }),
    field(t("To"), bind("to"), { type: "datetime-local" }),
    press(t("Filter"), "submit"),
  );
}

export function AuditPage() {
  const { actor = "", action = "", target = "", from = "", to = "", cursor } = useAddress().params;
  const filter = { actor, action, target, from, to };
  const key = JSON.stringify(filter);
  /** @type {import("../lib/hooks.js").Loaded<Api.Page<Api.AuditEvent>>} */
  const events = useLoad(
    async () =>
      get("/audit", { ...filter, from: instant(from), to: instant(to), cursor, limit: PAGE_SIZE }),
    [key, cursor],
  );
  return [
    pageHead(t("Audit log"), t("Who changed what, and when.")),
    card(
      { title: t("Events") },
      h(Filters, { key, filter }),
      whenLoaded(events, (page) =>
        pagedTable({ name: t("Events"), nothing: t("Nothing matches."), cursor }, page, [
          [t("Time"), (event) => span({ class: "nowrap", title: event.node }, time(event.time))],
          [t("Who"), (event) => event.actor],
          [t("Action"), (event) => code(null, event.action)],
          [
            t("Target"),
            (event) => [
              event.target,
              event.targetName &&
                event.targetName !== event.target &&
                muted(` (${event.targetName})`),
              p({ class: "muted small" }, event.detail),
            ],
          ],
        ]),
      ),
    ),
  ];
}
