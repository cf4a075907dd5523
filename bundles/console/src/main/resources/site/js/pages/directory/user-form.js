import { h, useState } from "../../lib/dom.js";
import { useForm } from "../../lib/hooks.js";
import { t } from "../../lib/i18n.js";
import { FormDialog } from "../../ui/dialogs.js";
import { checkbox, field } from "../../ui/fields.js";
import { named, pickMany } from "../../ui/picker.js";
import { attributeChanges, attributeFields, attributeRows } from "./attributes.js";
import { entryFields, entryValues, save } from "./shared.js";

/** @param {{ user?: Api.User, group?: Api.Group, close: () => void }} props a new user starts in the group */
export function UserForm({ user, group, close }) {
  const [shown] = useState(user);
  const { initial, values, bind } = useForm({
    ...entryValues(user),
    password: "",
    enabled: user?.enabled ?? true,
    extended: user?.extended ?? "",
    attributes: attributeRows(user),
    groupIds: user ? named(user.groupIds, user.groupNames) : group && !group.builtIn ? [group] : [],
    roleIds: user ? named(user.roleIds, user.roleNames) : [],
  });
  /** @param {typeof values} form */
  const body = (form) => ({
    ...form,
    attributes: attributeChanges(shown, form.attributes),
    groupIds: form.groupIds.map((each) => each.id),
    roleIds: form.roleIds.map((each) => each.id),
  });
  return h(
    FormDialog,
    {
      title: user ? t("Edit user") : t("New user"),
      close,
      submit: () => save("/users", user, body(initial), body(values)),
    },
    entryFields(bind, user),
    field(t("Password"), bind("password"), {
      type: "password",
      autocomplete: "new-password",
      hint: user
        ? t("Leave empty to keep it. A new password ends the user's logins.")
        : t("Leave empty for someone who logs in through a pack or single sign-on."),
    }),
    pickMany(t("Groups (the first is the default)"), "groups", bind("groupIds")),
    pickMany(t("Own roles"), "roles", bind("roleIds")),
    attributeFields(bind("attributes")),
    field(t("Extended data"), bind("extended"), {
      rows: 2,
      hint: t("Attributes are kept here, as a JSON object."),
    }),
    checkbox(t("Enabled"), bind("enabled")),
  );
}
