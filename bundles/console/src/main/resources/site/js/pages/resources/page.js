import { go, here, href, useAddress } from "../../lib/address.js";
import { at, get, write } from "../../lib/api.js";
import { code, div, h } from "../../lib/dom.js";
import { useForm, useLoad } from "../../lib/hooks.js";
import { t } from "../../lib/i18n.js";
import { getByName } from "../../lib/order.js";
import { useSession } from "../../lib/session.js";
import { badge, card, columns, facts, pageHead, stack } from "../../ui/blocks.js";
import { confirms, FormDialog, opens } from "../../ui/dialogs.js";
import { checkbox, field } from "../../ui/fields.js";
import { Picker, pickOne } from "../../ui/picker.js";
import { whenLoaded } from "../../ui/states.js";
import { tree } from "../../ui/tree.js";
import { ResourceAccessCard } from "../access-review.js";
import { save } from "../directory/shared.js";
import { CheckCard } from "./check.js";
import { GrantsCard } from "./grants.js";

const ROOT = "ROOT";

/** @param {string} id */
const show = (id) => go(here({ id }));

/** @type {import("../../ui/tree.js").TreeModel["children"]} */
async function children(id, cursor) {
  /** @type {Api.Page<Api.Resource>} */
  const page = await getByName(at`/resources/${id}/children`, { cursor });
  return {
    ...page,
    items: page.items.map((each) => ({
      id: each.id,
      label: each.name,
      icon: each.hasChildren || each.type === "FOLDER" ? "folder" : "file",
      leaf: !each.hasChildren,
    })),
  };
}

/** @param {{ parent: Api.Resource, close: () => void }} props */
function NewResource({ parent, close }) {
  const { initial, values, bind } = useForm({
    id: "",
    name: "",
    type: "FOLDER",
    parentId: parent.id,
  });
  return h(
    FormDialog,
    {
      title: t("New resource in {path}", { path: parent.path }),
      close,
      submit: () => save("/resources", undefined, initial, values).then(({ id }) => show(id)),
    },
    field(t("Name"), bind("name"), { required: true }),
    columns(
      field(t("Type"), bind("type"), { hint: t("Your application's word, such as REPORT.") }),
      field(t("ID"), bind("id"), { placeholder: t("Generated if left empty") }),
    ),
  );
}

/** @param {{ resource: Api.Resource, close: () => void }} props */
function EditResource({ resource, close }) {
  const { ownerId, ownerName } = resource;
  const { initial, values, bind } = useForm({
    name: resource.name,
    inherits: resource.inherits,
    ownerId: ownerId ? [{ id: ownerId, name: ownerName ?? ownerId }] : [],
    parentId: /** @type {import("../../ui/picker.js").Named[]} */ ([]),
  });
  /** @param {typeof values} form */
  const body = (form) => ({
    ...form,
    ownerId: form.ownerId[0]?.id ?? "",
    parentId: form.parentId[0]?.id,
  });
  return h(
    FormDialog,
    {
      title: t("Edit resource"),
      close,
      submit: () => save("/resources", resource, body(initial), body(values)),
    },
    field(t("Name"), bind("name"), { required: true }),
    columns(
      pickOne(t("Owner"), "users", bind("ownerId")),
      pickOne(t("Move into"), "resources", bind("parentId")),
    ),
    checkbox(t("Inherit the grants above"), bind("inherits")),
  );
}

/** @param {Api.Resource} resource */
function resourceActions(resource) {
  return [
    opens(t("Edit resource"), (close) => h(EditResource, { resource, close }), { icon: "edit" }),
    confirms(
      t("Delete"),
      {
        question: t("Delete {path}?", { path: resource.path }),
        consequence: resource.hasChildren
          ? t("Everything below it is deleted too, with all their grants. This cannot be undone.")
          : t("Its grants go with it. This cannot be undone."),
        done: t("Deleted"),
        action: () =>
          write("DELETE", at`/resources/${resource.id}`, undefined, {
            recursive: resource.hasChildren,
          }).then(() => go(href("resources", { id: resource.parentId }))),
      },
      { icon: "trash", iconOnly: true },
    ),
  ];
}

export function ResourcesPage() {
  const editable = useSession().can("resources.manage");
  const { id = ROOT } = useAddress().params;
  /** @type {import("../../lib/hooks.js").Loaded<Api.Resource>} */
  const chosen = useLoad(() => get(at`/resources/${id}`), [id]);
  const parent = chosen.value;
  const model = { children, selected: id, reveal: parent?.ancestorIds ?? [], onSelect: show };
  return [
    pageHead(
      t("Resources"),
      t("What there is to protect, and who may do what to it."),
      editable &&
        parent &&
        opens(t("New resource"), (close) => h(NewResource, { parent, close }), {
          icon: "plus",
          look: "primary",
        }),
    ),
    div(
      { class: "split" },
      card(
        { title: t("Tree") },
        h(Picker, {
          text: t("Find a resource"),
          kind: "resources",
          onPick: (found) => show(found.id),
        }),
        tree(
          t("Resources"),
          { id: ROOT, label: t("All resources"), icon: "folder", leaf: false },
          model,
        ),
      ),
      whenLoaded(chosen, (resource) =>
        stack(
          card(
            {
              title: [
                resource.id === ROOT ? t("All resources") : resource.name,
                badge(resource.type),
              ],
              actions: editable && resource.id !== ROOT && resourceActions(resource),
            },
            facts(
              [t("Path"), resource.path],
              [t("ID"), code(null, resource.id)],
              [t("Owner"), resource.ownerName ?? resource.ownerId],
              [t("Inheritance"), resource.inherits ? t("On") : badge(t("Off"), "warn")],
            ),
          ),
          h(GrantsCard, { key: resource.id, resource }),
          h(CheckCard, { resource }),
          h(ResourceAccessCard, { resource }),
        ),
      ),
    ),
  ];
}
