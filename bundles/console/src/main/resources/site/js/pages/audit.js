import { go, href, useAddress } from "../lib/address.js";
import { get, queryString } from "../lib/api.js";
import { a, code, form, h, p, span, useState } from "../lib/dom.js";
import { useForm, useLoad } from "../lib/hooks.js";
import { t, time } from "../lib/i18n.js";
import { card, muted, pageHead, press } from "../ui/blocks.js";
import { checkbox, field } from "../ui/fields.js";
import { icon } from "../ui/icons.js";
import { whenLoaded } from "../ui/states.js";
import { PAGE_SIZE, pagedTable } from "../ui/tables.js";

/** @typedef {Record<"actor" | "action" | "target" | "about" | "from" | "to", string>} Filter times are local */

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
  const named = { placeholder: t("Name or ID") };
  return form(
    { class: "filters", onSubmit },
    field(t("Who"), bind("actor"), named),
    field(t("Action"), bind("action"), { placeholder: "user." }),
    field(t("Target"), bind("target"), named),
    field(t("Anywhere in the event"), bind("about"), named),
    field(t("From"), bind("from"), { type: "datetime-local" }),
    field(t("To"), bind("to"), { type: "datetime-local" }),
    press(t("Filter"), "submit"),
  );
}

export function AuditPage() {
  const {
    actor = "",
    action = "",
    target = "",
    about = "",
    from = "",
    to = "",
    cursor,
  } = useAddress().params;
  const filter = { actor, action, target, about, from, to };
  const [showIds, setShowIds] = useState(false);

  const key = JSON.stringify(filter);
  /** @type {import("../lib/hooks.js").Loaded<{ query: Filter, page: Api.Page<Api.AuditEvent> }>} */
  const events = useLoad(async () => {
    const query = { ...filter, from: instant(from), to: instant(to) };
    return { query, page: await get("/audit", { ...query, cursor, limit: PAGE_SIZE }) };
  }, [key, cursor]);
  // A plain link, so that the browser writes a large log to disk as it comes.
  const exportLink =
    events.value &&
    a(
      {
        class: "button",
        href: `api/v1/audit/export${queryString(events.value.query)}`,
        download: "",
      },
      icon("download"),
      t("Export as CSV"),
    );
  return [
    pageHead(t("Audit log"), t("Who changed what, and when."), exportLink),
    card(
      {
        title: t("Events"),
        actions: checkbox(t("Show IDs"), { value: showIds, onChange: setShowIds }),
      },
      h(Filters, { key, filter }),
      whenLoaded(events, ({ page }) =>
        pagedTable({ name: t("Events"), nothing: t("Nothing matches."), cursor }, page, [
          [t("Time"), (event) => span({ class: "nowrap", title: event.node }, time(event.time))],
          [
            t("Who"),
            (event) =>
              event.actorName && !showIds
                ? t("Service token {name}", { name: event.actorName })
                : event.actor,
          ],
          [t("Action"), (event) => code(null, event.action)],
          [
            t("Target"),
            (event) => [
              event.targetName ?? event.target,
              showIds &&
                event.targetName &&
                event.targetName !== event.target &&
                muted(` (${event.target})`),
              p({ class: "muted small" }, showIds ? event.detail : event.namedDetail),
            ],
          ],
        ]),
      ),
    ),
  ];
}
