/** One pack: what serves on each node, its settings and its earlier versions. */
import { go, href, useAddress } from "../../lib/address.js";
import { at, get, write } from "../../lib/api.js";
import { code, h, strong } from "../../lib/dom.js";
import { useLoad } from "../../lib/hooks.js";
import { t, time } from "../../lib/i18n.js";
import { useSession } from "../../lib/session.js";
import { backLink, badge, card, facts, muted, notice, pageHead } from "../../ui/blocks.js";
import { confirms } from "../../ui/dialogs.js";
import { whenLoaded } from "../../ui/states.js";
import { dataTable } from "../../ui/tables.js";
import { answers, packState, trialWords } from "./page.js";
import { PackSettings } from "./settings.js";

/** @param {Api.Pack} pack */
function packActions({ name, history, inForce, promoted }) {
  return [
    (history.length > 0 || promoted) &&
      confirms(
        t("Roll back"),
        {
          question: promoted
            ? t("Undo the promotion of {name}?", { name: promoted })
            : t("Return to version {version}?", { version: history[0].version }),
          consequence: promoted
            ? t(
                "The version and the operator's choice from before it return. A pack that came with it is undeployed.",
              )
            : t(
                "It starts beside the version now serving, and takes over without dropping a call.",
              ),
          done: t("Rolled back"),
          action: async () => {
            const pack = await write("POST", at`/extensions/${name}/rollback`);
            if (!pack.deployed) go(href("extensions"));
          },
        },
        {},
      ),
    confirms(t("Undeploy"), {
      question: t("Undeploy {name}?", { name }),
      consequence: inForce.length
        ? t(
            "It is in force now. Its module's choices are withdrawn; where the operator or the XML names its class, everything is denied until that is changed.",
          )
        : t("It is removed from all nodes. Its settings are kept."),
      done: t("Undeployed"),
      action: () => write("DELETE", at`/extensions/${name}`).then(() => go(href("extensions"))),
    }),
  ];
}

/** @param {Api.Pack} pack */
function versions(pack) {
  /** @type {[Api.Edition | null | undefined, import("../../lib/dom.js").Content][]} */
  const all = [
    [pack.attempted, badge(t("Not started"), "bad")],
    [pack.shadow, badge(t("Shadow"), "info")],
    [pack.deployed, badge(t("Current"), "good")],
  ];
  const rows = [
    ...all.flatMap(([edition, mark]) => (edition ? [{ ...edition, mark }] : [])),
    ...pack.history.map((edition) => ({ ...edition, mark: badge(t("Earlier")) })),
  ];
  return (
    rows.length > 0 &&
    card(
      { title: t("Versions") },
      dataTable(t("Versions"), rows, [
        [t("Version"), (each) => strong(null, each.version)],
        [t("Status"), (each) => each.mark],
        [t("File"), (each) => each.fileName],
        [t("Checksum"), (each) => code({ title: each.checksum }, each.checksum.slice(0, 12))],
        [t("Deployed"), (each) => time(each.deployedAt)],
        [t("By"), (each) => each.deployedBy],
      ]),
    )
  );
}

/** @param {Api.Pack} pack */
function trouble({ state, version }) {
  if (state === "DEGRADED") return t("A strategy of this pack cannot answer");
  if (state === "STOPPED") return t("This is a safe start: no pack runs");
  return version
    ? t("The last attempt did not start; version {version} keeps serving", { version })
    : t("This pack has not started");
}

export function PackPage() {
  const session = useSession();
  const { name = "" } = useAddress().params;
  /** @type {import("../../lib/hooks.js").Loaded<Api.Pack>} */
  const loaded = useLoad(() => get(at`/extensions/${name}`), [name], 2000);
  return [
    backLink(t("Extensions"), href("extensions")),
    whenLoaded(loaded, (pack) => [
      pageHead(pack.name, null, session.admin && packActions(pack)),
      pack.error && notice(pack.state === "WAITING" ? "warn" : "bad", trouble(pack), pack.error),
      pack.strayThreads.length > 0 &&
        notice("warn", t("Threads keep a stopped version in memory"), pack.strayThreads.join("\n")),
      card(
        { title: t("Details") },
        facts(
          [t("Status"), packState(pack)],
          [t("Version serving"), pack.version],
          [t("In force for"), answers(pack)],
          [t("Trial"), pack.trials.length > 0 && pack.trials.map(trialWords)],
          [t("Priority"), pack.deployed?.priority.toString()],
        ),
        pack.nodes.length > 1 &&
          dataTable(t("Nodes"), pack.nodes, [
            [t("Node"), (each) => each.node],
            [t("Version serving"), (each) => each.version ?? muted("—")],
            [t("Problem"), (each) => each.error],
          ]),
      ),
      versions(pack),
      h(PackSettings, { name: pack.name, checksum: pack.deployed?.checksum }),
    ]),
  ];
}
