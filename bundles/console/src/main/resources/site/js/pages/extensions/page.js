import { href } from "../../lib/address.js";
import { getAll, write } from "../../lib/api.js";
import { a, div, h, useState } from "../../lib/dom.js";
import { useAction, useLoad } from "../../lib/hooks.js";
import { t, term, time } from "../../lib/i18n.js";
import { useSession } from "../../lib/session.js";
import { badge, card, muted, notice, pageHead } from "../../ui/blocks.js";
import { checkbox, DropZone } from "../../ui/fields.js";
import { empty, failure, jobProgress, whenLoaded } from "../../ui/states.js";
import { dataTable } from "../../ui/tables.js";
import { POINTS } from "../terms.js";
import { ListenersCard } from "./listeners.js";

/** @type {import("../terms.js").Terms} */
const STATES = {
  ACTIVE: "Serving",
  DEGRADED: "Denying",
  STOPPED: "Not running",
  WAITING: "Waiting",
  FAILED: "Failed",
  SHADOW: "Shadow",
};

/** @type {Record<string, import("../../ui/blocks.js").Tone>} */
const TONES = {
  ACTIVE: "good",
  DEGRADED: "bad",
  STOPPED: "warn",
  WAITING: "warn",
  FAILED: "bad",
  SHADOW: "info",
};

/** @param {Api.Pack} pack */
export const packState = (pack) => badge(term(STATES, pack.state), TONES[pack.state]);

/** @param {Api.Pack} pack */
export const answers = (pack) =>
  pack.inForce.map((point) => term(POINTS, point)).join(", ") || muted("—");

/** @param {Api.Trial} trial */
export function trialWords({ point, asked, madeUp, gained, lost, failed, cause }) {
  const counts = { point: term(POINTS, point), asked, gained, lost };
  return [
    div(
      null,
      madeUp
        ? t(
            "{point}: of {asked} made-up checks, {gained} changed to allowed and {lost} to denied.",
            counts,
          )
        : t(
            "{point}: of {asked} recent checks, {gained} changed to allowed and {lost} to denied.",
            counts,
          ),
    ),
    cause && div(null, t("It failed on {failed} of them: {cause}", { failed, cause })),
  ];
}

/** @param {{ pack: Api.Pack, shadowed: boolean }} deployed */
function outcome({ pack, shadowed }) {
  if (shadowed)
    return notice(
      "info",
      t("{name} runs as a shadow and decides nothing", { name: pack.name }),
      a({ href: href("configuration") }, t("See who would gain or lose")),
    );
  if (pack.attempted)
    return notice("warn", t("{name} is waiting", { name: pack.name }), pack.error);
  return notice(
    pack.error || pack.trials.some((trial) => trial.cause) ? "warn" : "good",
    t("{name} {version} is serving", { name: pack.name, version: pack.version ?? "" }),
    [pack.error, pack.trials.map(trialWords)],
  );
}

function Deploy() {
  const [shadow, setShadow] = useState(false);
  const [force, setForce] = useState(false);
  const [deployed, setDeployed] = useState(
    /** @type {Parameters<typeof outcome>[0] | undefined} */ (undefined),
  );
  const { busy, error, run } = useAction();
  /** @param {File} file */
  const onFile = (file) =>
    run(async () => {
      // An override holds for one jar.
      setForce(false);
      setDeployed({
        pack: await write("POST", "/extensions", file, { fileName: file.name, shadow, force }),
        shadowed: shadow,
      });
    });
  return card(
    {
      title: t("Deploy a pack"),
      actions: checkbox(t("As a shadow, to rehearse it first"), {
        value: shadow,
        onChange: setShadow,
      }),
    },
    h(DropZone, {
      text: t("Drop a jar here, or choose one"),
      hint: t("A pack is trusted code: it runs inside the host, with no sandbox."),
      accept: ".jar",
      disabled: busy,
      onFile,
    }),
    !shadow &&
      checkbox(t("Force: deploy it even if its trial fails or it stops choosing a strategy"), {
        value: force,
        onChange: setForce,
      }),
    jobProgress({ busy }) ?? failure(error) ?? (deployed && outcome(deployed)),
  );
}

export function ExtensionsPage() {
  const session = useSession();
  /** @type {import("../../lib/hooks.js").Loaded<Api.Pack[]>} */
  const packs = useLoad(() => getAll("/extensions"), [], 2000);
  return [
    pageHead(
      t("Extensions"),
      t("Packs change how logins and permissions are decided. They are swapped without a restart."),
    ),
    session.admin && h(Deploy, null),
    card(
      { title: t("Packs") },
      whenLoaded(packs, (items) =>
        items.length
          ? dataTable(t("Packs"), items, [
              [
                t("Pack"),
                (pack) => [
                  a({ href: href("pack", { name: pack.name }) }, pack.name),
                  pack.error && div({ class: "small error" }, pack.error),
                ],
              ],
              [t("Status"), packState],
              [t("Version serving"), (pack) => pack.version ?? muted("—")],
              [t("In force for"), answers],
              [
                t("Deployed"),
                (pack) => (pack.deployed ? time(pack.deployed.deployedAt) : muted("—")),
              ],
            ])
          : empty(t("No packs are deployed. The built-in rules decide."), "pack"),
      ),
    ),
    h(ListenersCard, null),
  ];
}
