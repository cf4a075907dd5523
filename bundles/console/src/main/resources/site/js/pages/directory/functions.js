import { at, getAll, write } from "../../lib/api.js";
import { code, div, h, li, span, ul } from "../../lib/dom.js";
import { useForm, useLoad } from "../../lib/hooks.js";
import { t } from "../../lib/i18n.js";
import { byName } from "../../lib/order.js";
import { useSession } from "../../lib/session.js";
import { badge, card, columns, muted } from "../../ui/blocks.js";
import { confirms, FormDialog, opens } from "../../ui/dialogs.js";
import { field } from "../../ui/fields.js";
import { whenLoaded } from "../../ui/states.js";
import { directoryHead, entryFields, entryValues, save, shownName } from "./shared.js";

/** @type {Map<string, import("../../lib/i18n.js").Phrase>} */
const BUILT_IN = new Map([
  ["gatehouse.directory.read", "Read the directory"],
  ["gatehouse.users.manage", "Manage users"],
  ["gatehouse.groups.manage", "Manage groups"],
  ["gatehouse.roles.manage", "Manage roles"],
  ["gatehouse.functions.manage", "Manage functions"],
  ["gatehouse.directory.import", "Import workbooks"],
  ["gatehouse.directory.export", "Export the directory"],
  ["gatehouse.resources.read", "Read the resource tree"],
  ["gatehouse.resources.manage", "Manage resources"],
  ["gatehouse.checks.ask", "Ask about other users' permissions"],
  ["gatehouse.extensions.read", "See packs and strategies"],
  ["gatehouse.sync.run", "Run sync jobs"],
  ["gatehouse.tokens.manage", "Manage service tokens"],
  ["gatehouse.tickets.issue", "Issue single-sign-on tickets"],
  ["gatehouse.audit.read", "Read the audit log"],
  ["gatehouse.monitor", "Read metrics and the doctor's findings"],
  ["gatehouse.logins.relay", "Pass on the address of a user who logs in"],
  ["gatehouse.applications.manage", "Manage applications"],
]);

/** @param {Api.FunctionNode} node */
export function functionName(node) {
  const phrase = BUILT_IN.get(node.id);
  return phrase ? t(phrase) : shownName(node);
}

/**
 * Shows every function once, also one whose parent is missing or which is part of a cycle.
 * @param {Api.FunctionNode[]} nodes
 * @param {(node: Api.FunctionNode) => import("../../lib/dom.js").Content} show
 */
export function functionTree(nodes, show) {
  /** @type {Map<string | null, Api.FunctionNode[]>} */
  const children = new Map();
  for (const node of byName(nodes))
    children.set(node.parentId, [...(children.get(node.parentId) ?? []), node]);
  const seen = new Set();
  /**
   * @param {Api.FunctionNode[]} level
   * @returns {import("../../lib/dom.js").Content[]}
   */
  const items = (level) =>
    level.flatMap((node) => {
      if (seen.has(node.id)) return [];
      seen.add(node.id);
      const below = items(children.get(node.id) ?? []);
      return [
        li(
          { key: node.id },
          div({ class: "row" }, show(node)),
          below.length > 0 && ul(null, below),
        ),
      ];
    });
  return ul({ class: "outline" }, items([...(children.get(null) ?? []), ...nodes]));
}

/** @param {{ node?: Api.FunctionNode, all: Api.FunctionNode[], close: () => void }} props */
function FunctionForm({ node, all, close }) {
  const { initial, values, bind } = useForm({
    ...entryValues(node),
    parentId: node?.parentId ?? "",
    systemId: node?.systemId ?? "",
  });
  /** @type {[string, string][]} */
  const parents = all
    .filter((each) => each.id !== node?.id)
    .map((each) => [each.id, functionName(each)]);
  return h(
    FormDialog,
    {
      title: node ? t("Edit function") : t("New function"),
      close,
      submit: () => save("/functions", node, initial, values),
    },
    entryFields(bind, node),
    columns(
      field(t("Parent function"), bind("parentId"), { choices: [["", t("None")], ...parents] }),
      field(t("Application"), bind("systemId")),
    ),
  );
}

/**
 * @param {Api.FunctionNode} node
 * @param {Api.FunctionNode[]} all
 */
function functionActions(node, all) {
  return [
    opens(t("Edit function"), (close) => h(FunctionForm, { node, all, close }), {
      icon: "edit",
      iconOnly: true,
    }),
    confirms(
      t("Delete"),
      {
        question: t("Delete the function {name}?", { name: node.name }),
        consequence: t("Every role that holds it loses it."),
        done: t("Deleted"),
        action: () => write("DELETE", at`/functions/${node.id}`),
      },
      { icon: "trash", iconOnly: true },
    ),
  ];
}

export function FunctionsPage() {
  const editable = useSession().can("functions.manage");
  /** @type {import("../../lib/hooks.js").Loaded<Api.FunctionNode[]>} */
  const functions = useLoad(() => getAll("/functions"), []);
  const all = functions.value ?? [];
  /** @param {Api.FunctionNode} node */
  const show = (node) => [
    span({ class: "grow" }, functionName(node), " ", muted(code(null, node.id))),
    node.builtIn ? badge(t("Built in")) : editable && functionActions(node, all),
  ];
  return [
    directoryHead(
      "functions",
      editable &&
        opens(t("New function"), (close) => h(FunctionForm, { all, close }), {
          icon: "plus",
          look: "primary",
        }),
    ),
    card(
      { title: t("Functions"), actions: muted(t("Grant them on a role's page.")) },
      whenLoaded(functions, (nodes) => functionTree(nodes, show)),
    ),
  ];
}
