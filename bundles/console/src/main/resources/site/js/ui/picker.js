/** Choosing users, groups, roles and resources by searching the host, however many there are. */

import {
  div,
  h,
  input,
  label,
  li,
  span,
  ul,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from "../lib/dom.js";
import { useLoad } from "../lib/hooks.js";
import { t } from "../lib/i18n.js";
import { bestMatches } from "../lib/matches.js";
import { useSession } from "../lib/session.js";
import { muted, press, row } from "./blocks.js";
import { failure } from "./states.js";

/** @typedef {{ id: string, name: string }} Named */
/** @typedef {"users" | "groups" | "roles" | "resources"} Kind */

/**
 * Text that was typed and not picked is pointed out, and keeps the enclosing form from being sent.
 * @param {{ text: string, kind: Kind, placeholder?: string, onPick: (item: Named) => void, children?: import("../lib/dom.js").Content }} props
 */
export function Picker({ text, kind, placeholder, onPick, children }) {
  const id = useId();
  const searchable = useSession().can(kind === "resources" ? "resources.read" : "directory.read");
  const [typed, setTyped] = useState("");
  const [open, setOpen] = useState(false);
  const [active, setActive] = useState(0);
  // Enter was pressed before the matches for the text had come.
  const [entered, setEntered] = useState(false);
  const box = useRef(/** @type {HTMLInputElement | null} */ (null));
  const wanted = typed.trim();
  /** @returns {Promise<import("../lib/matches.js").Match[]>} */
  async function search() {
    if (!open) return [];
    // Whoever may not read the list can still name an id.
    if (!searchable) return wanted ? [{ id: wanted, name: wanted, exact: true }] : [];
    return bestMatches(`/${kind}`, wanted);
  }
  const asked = `${open} ${kind} ${wanted}`;
  const { value, error } = useLoad(async () => ({ asked, items: await search() }), [asked]);
  const items = open ? (value?.items ?? []) : [];
  const fresh = value?.asked === asked;
  const unpicked =
    wanted &&
    t("“{text}” is not picked yet. Pick it from the list, or clear the text.", { text: wanted });
  useLayoutEffect(() => box.current?.setCustomValidity(unpicked), [unpicked]);
  useLayoutEffect(() => {
    if (!entered || !fresh) return;
    setEntered(false);
    // Nobody has seen the list, so only a match that leaves no doubt is taken.
    const exact = items.filter((item) => item.exact);
    if (exact.length === 1) pick(exact[0]);
  }, [entered, fresh]);
  /** @param {(typeof items)[number]} item */
  function pick(item) {
    onPick({ id: item.id, name: item.path ?? item.name });
    setTyped("");
    setActive(0);
    setOpen(false);
  }
  /** @param {KeyboardEvent} event */
  function onKeyDown(event) {
    // While an input method composes text, Enter and the arrows are its own.
    if (event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      setActive(
        items.length
          ? (active + items.length + (event.key === "ArrowDown" ? 1 : -1)) % items.length
          : 0,
      );
      setOpen(true);
    } else if (open && event.key === "Enter") {
      if (!fresh) setEntered(true);
      else if (items[active]) pick(items[active]);
    } else if (open && event.key === "Escape") {
      setOpen(false);
    } else {
      return;
    }
    event.preventDefault();
  }
  return div(
    { class: "field" },
    label({ for: id }, text),
    div({ class: "picked" }, children),
    div(
      { class: "picker" },
      input({
        id,
        ref: box,
        role: "combobox",
        "aria-invalid": (!open && !!unpicked) || undefined,
        autocomplete: "off",
        placeholder: placeholder ?? (searchable ? t("Type to search") : t("Type an ID")),
        value: typed,
        "aria-expanded": items.length > 0,
        "aria-controls": `${id}-list`,
        "aria-autocomplete": "list",
        "aria-activedescendant": items[active] && `${id}-${active}`,
        onInput: (event) => {
          setTyped(event.currentTarget.value);
          setActive(0);
          setEntered(false);
          setOpen(true);
        },
        onClick: () => setOpen(true),
        onFocus: () => setOpen(!!wanted),
        onBlur: () => {
          setEntered(false);
          setOpen(false);
        },
        onKeyDown,
      }),
      ul(
        {
          id: `${id}-list`,
          class: "options",
          role: "listbox",
          "aria-label": text,
          "aria-busy": !fresh,
          hidden: !items.length,
          onMouseDown: (event) => event.preventDefault(),
        },
        items.map((item, index) =>
          li(
            {
              id: `${id}-${index}`,
              role: "option",
              "aria-selected": index === active,
              onClick: () => pick(item),
            },
            item.path ?? item.name,
            " ",
            muted(item.alias),
          ),
        ),
      ),
      open &&
        typed &&
        fresh &&
        !items.length &&
        div({ class: "options muted", role: "status" }, t("Nothing matches.")),
    ),
    !open && unpicked && span({ class: "error small", role: "status" }, unpicked),
    open && failure(error),
  );
}

/**
 * @param {Named} item
 * @param {() => void} remove
 */
export function chip(item, remove) {
  return span(
    { class: "chip" },
    item.name,
    press(t("Remove {name}", { name: item.name }), remove, { icon: "close", iconOnly: true }),
  );
}

/**
 * @param {string} text
 * @param {Kind} kind
 * @param {import("./fields.js").Binding<Named[]>} binding
 */
export function pickMany(text, kind, { value, onChange }) {
  /** @param {Named} item */
  const without = (item) => value.filter((each) => each.id !== item.id);
  return h(
    Picker,
    { text, kind, onPick: (item) => onChange([...without(item), item]) },
    value.length > 0 && row(value.map((item) => chip(item, () => onChange(without(item))))),
  );
}

/**
 * A binding that holds one item at most.
 * @param {string} text
 * @param {Kind} kind
 * @param {import("./fields.js").Binding<Named[]>} binding
 */
export function pickOne(text, kind, { value, onChange }) {
  return pickMany(text, kind, { value, onChange: (items) => onChange(items.slice(-1)) });
}

/**
 * @param {(string | null | undefined)[]} ids
 * @param {Api.Names} names
 * @returns {Named[]}
 */
export function named(ids, names) {
  return ids.flatMap((id) => (id ? [{ id, name: Object.hasOwn(names, id) ? names[id] : id }] : []));
}
