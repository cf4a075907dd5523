/** "Who has access to this?" and "What can this user reach?", by the strategy in force. */
import { href } from "../lib/address.js";
import { at, download, get, host } from "../lib/api.js";
import { a, code, div, h, p, strong, useEffect, useState } from "../lib/dom.js";
import { useAction, useJob } from "../lib/hooks.js";
import { choices, language, t } from "../lib/i18n.js";
import { useSession } from "../lib/session.js";
import { card, muted, press, row } from "../ui/blocks.js";
import { field } from "../ui/fields.js";
import { empty, failure, jobProgress } from "../ui/states.js";
import { dataTable, PAGE_SIZE, pager } from "../ui/tables.js";
import { PERMISSIONS } from "./terms.js";

/** @typedef {Api.Page<Api.AccessEntry>} Entries */
/**
 * @typedef {object} Review what differs between the two questions
 * @property {string} title
 * @property {string} path
 * @property {string} nothing
 * @property {import("../ui/tables.js").Column<Api.AccessEntry>} subject
 */

/** @param {Api.AccessEntry} entry */
function why({ reason, decidedBy }) {
  const by = decidedBy === "built-in" ? t("Built-in rules") : code(null, decidedBy);
  return [
    div({ class: "reason" }, reason),
    div({ class: "muted small" }, t("Decided by"), ": ", by),
  ];
}

/** @param {{ review: Review, permission: string, first: Entries }} props */
function Pages({ review, permission, first }) {
  const [pages, setPages] = useState([first]);
  const { run, error } = useAction();
  const page = pages[pages.length - 1];
  if (!page.total) return empty(review.nothing, "key");
  const next = () =>
    run(async () => {
      const query = { permission, cursor: page.next, limit: PAGE_SIZE };
      setPages([...pages, await get(review.path, query)]);
    });
  return [
    failure(error),
    dataTable(review.title, page.items, [review.subject, [t("Reason"), why]]),
    pager(page.total, [
      [t("Previous"), pages.length > 1 && (() => setPages(pages.slice(0, -1)))],
      [t("Next"), !!page.next && next],
    ]),
  ];
}

/** @param {{ review: Review, permission: string }} props */
function List({ review, permission }) {
  /** @type {ReturnType<typeof useJob<Entries>>} */
  const work = useJob();
  useEffect(() => {
    work.start(review.path, { query: { permission, limit: PAGE_SIZE } }, "GET");
  }, []);
  return [
    jobProgress(work),
    failure(work.error),
    work.result && h(Pages, { review, permission, first: work.result }),
  ];
}

/**
 * It asks only when told to, as a strategy may take minutes over a large directory.
 * @param {{ review: Review }} props
 */
function ReviewCard({ review }) {
  const [permission, setPermission] = useState("READ");
  const [round, setRound] = useState(0);
  const workbook = useJob();
  const saving = useAction();
  useEffect(() => {
    const again = () => setRound((before) => before && before + 1);
    host.addEventListener("changed", again);
    return () => host.removeEventListener("changed", again);
  }, []);
  useEffect(() => {
    const { result, job } = workbook;
    if (result && job) saving.run(() => download("GET", at`/jobs/${job.id}/file`, {}));
  }, [workbook.result]);
  const makeWorkbook = () =>
    workbook.start(`${review.path}/workbook`, { query: { permission, language } }, "GET");
  return card(
    { title: review.title },
    p({ class: "muted" }, t("Answered by the strategy in force, which may go beyond the grants.")),
    div(
      { class: "row bottom" },
      field(
        t("Permission to review"),
        { value: permission, onChange: setPermission },
        { choices: choices(PERMISSIONS) },
      ),
      row(
        press(t("Review access"), () => setRound(round + 1), { look: "primary" }),
        press(t("Workbook for an auditor"), makeWorkbook, {
          icon: "download",
          disabled: workbook.busy || saving.busy,
        }),
      ),
    ),
    jobProgress(workbook),
    failure(workbook.error ?? saving.error),
    round > 0 && h(List, { key: `${permission} ${round}`, review, permission }),
  );
}

/** @param {{ resource: Api.Resource }} props */
export function ResourceAccessCard({ resource }) {
  const session = useSession();
  /** @type {Review} */
  const review = {
    title: t("Who has access?"),
    path: at`/resources/${resource.id}/access`,
    nothing: t("Nobody holds this permission here."),
    subject: [
      t("User"),
      ({ userId, userName, userAlias }) => [
        a({ href: href("user", { id: userId }) }, userName),
        userAlias && div(null, muted(userAlias)),
      ],
    ],
  };
  const allowed = session.can("checks.ask") && session.can("directory.read");
  return allowed && h(ReviewCard, { key: resource.id, review });
}

/** @param {{ user: Api.User }} props */
export function UserAccessCard({ user }) {
  const session = useSession();
  /** @type {Review} */
  const review = {
    title: t("What can this user reach?"),
    path: at`/users/${user.id}/access`,
    nothing: user.enabled
      ? t("This user holds this permission on nothing.")
      : t("A disabled user is refused everything, whatever is granted."),
    subject: [
      t("Resource"),
      ({ resourceId, resourcePath, resourceType }) => [
        session.can("resources.read")
          ? a({ href: href("resources", { id: resourceId }) }, resourcePath)
          : strong(null, resourcePath),
        div(null, muted(resourceType)),
      ],
    ],
  };
  return session.can("checks.ask") && h(ReviewCard, { key: user.id, review });
}
