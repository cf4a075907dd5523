/** The frame around every page, and which page an address shows to whom. */
import { href, useAddress } from "./lib/address.js";
import { getAll, logOut } from "./lib/api.js";
import { a, div, Fragment, h, header, li, main, nav, ul, useEffect } from "./lib/dom.js";
import { useAction, useLoad } from "./lib/hooks.js";
import { t } from "./lib/i18n.js";
import { useSession } from "./lib/session.js";
import { brand, languageSwitch } from "./login.js";
import { AccountPage } from "./pages/account.js";
import { ADDED, AddedPage, addedTitle } from "./pages/added.js";
import { HomePage } from "./pages/applications/home.js";
import { ApplicationPage, ApplicationsPage } from "./pages/applications/page.js";
import { AuditPage } from "./pages/audit.js";
import { ConfigurationPage } from "./pages/configuration/page.js";
import { FunctionsPage } from "./pages/directory/functions.js";
import { RolePage, RolesPage } from "./pages/directory/roles.js";
import { UserPage } from "./pages/directory/user.js";
import { UsersPage } from "./pages/directory/users.js";
import { DoctorPage } from "./pages/doctor.js";
import { PackPage } from "./pages/extensions/pack.js";
import { ExtensionsPage } from "./pages/extensions/page.js";
import { ImportPage } from "./pages/import.js";
import { ResourcesPage } from "./pages/resources/page.js";
import { SyncJobPage } from "./pages/sync/job.js";
import { SyncPage } from "./pages/sync/page.js";
import { TokensPage } from "./pages/tokens.js";
import { pageHead, press } from "./ui/blocks.js";
import { icon } from "./ui/icons.js";
import { OtherLoginNotice } from "./ui/other-login.js";
import { failure, Toasts, whenLoaded } from "./ui/states.js";

/**
 * @typedef {object} Section
 * @property {import("./lib/i18n.js").Phrase} title
 * @property {import("./ui/icons.js").IconName} icon
 * @property {(session: import("./lib/session.js").Session) => boolean} open
 * @property {Record<string, () => import("./lib/dom.js").Content>} pages the first is where its link leads
 */

/** @type {Section[]} */
const SECTIONS = [
  {
    title: "Directory",
    icon: "users",
    open: (s) => s.can("directory.read"),
    pages: {
      users: UsersPage,
      user: UserPage,
      roles: RolesPage,
      role: RolePage,
      functions: FunctionsPage,
    },
  },
  {
    title: "Resources",
    icon: "folder",
    open: (s) => s.can("resources.read"),
    pages: { resources: ResourcesPage },
  },
  {
    title: "Applications",
    icon: "globe",
    open: (s) => s.can("applications.manage"),
    pages: { applications: ApplicationsPage, application: ApplicationPage },
  },
  {
    title: "Extensions",
    icon: "pack",
    open: (s) => s.can("extensions.read"),
    pages: { extensions: ExtensionsPage, pack: PackPage },
  },
  {
    title: "Configuration",
    icon: "sliders",
    open: (s) => s.can("extensions.read"),
    pages: { configuration: ConfigurationPage },
  },
  {
    title: "Import",
    icon: "upload",
    open: (s) => s.can("directory.import") || s.can("directory.export"),
    pages: { import: ImportPage },
  },
  {
    title: "Sync",
    icon: "sync",
    open: (s) => s.can("sync.run"),
    pages: { sync: SyncPage, "sync-job": SyncJobPage },
  },
  {
    title: "Audit log",
    icon: "clock",
    open: (s) => s.can("audit.read"),
    pages: { audit: AuditPage },
  },
  {
    title: "Service tokens",
    icon: "key",
    open: (s) => s.can("tokens.manage"),
    pages: { tokens: TokensPage },
  },
  { title: "Doctor", icon: "pulse", open: (s) => s.can("monitor"), pages: { doctor: DoctorPage } },
  { title: "My applications", icon: "home", open: () => true, pages: { home: HomePage } },
  { title: "My account", icon: "user", open: () => true, pages: { account: AccountPage } },
];

/** @param {Section} section */
const home = (section) => Object.keys(section.pages)[0];

const focusMain = () => document.querySelector("main")?.focus({ preventScroll: true });

const notFound = () =>
  pageHead(t("Not found"), t("There is no such page, or your functions do not allow it."));

/** @type {(page: string, symbol: import("./ui/icons.js").IconName, text: string, current: boolean) => import("./lib/dom.js").Content} */
const link = (page, symbol, text, current) =>
  li(
    null,
    a({ href: href(page), "aria-current": current ? "page" : undefined }, icon(symbol), text),
  );

export function Shell() {
  const session = useSession();
  const logout = useAction();
  const visible = SECTIONS.filter((each) => each.open(session));
  const page = useAddress().page || home(visible[0]);
  const section = visible.find((each) => Object.hasOwn(each.pages, page));
  /** @type {import("./lib/hooks.js").Loaded<Api.ConsolePage[]>} */
  const offered = useLoad(() => getAll("/console-pages"), [page.startsWith(ADDED) && page]);
  const added = offered.value?.find((each) => ADDED + each.id === page);
  const title = section ? t(section.title) : added && addedTitle(added);
  useEffect(() => {
    document.title = title ? `${title} · Gatehouse` : "Gatehouse";
  }, [title]);
  useEffect(() => {
    scrollTo(0, 0);
    focusMain();
  }, [page]);
  const links = [
    ...visible.map((each) => link(home(each), each.icon, t(each.title), each === section)),
    ...(offered.value ?? []).map((each) =>
      link(ADDED + each.id, "file", addedTitle(each), each === added),
    ),
  ];
  const content = () => {
    if (section) return h(section.pages[page], null);
    if (added) return h(AddedPage, { key: added.id + added.revision, page: added });
    return page.startsWith(ADDED) ? whenLoaded(offered, notFound) : notFound();
  };
  return h(
    Fragment,
    null,
    div(
      { class: "shell" },
      header(
        { class: "sidebar" },
        div({ class: "skip" }, press(t("Skip to content"), focusMain)),
        div(
          { class: "sidebar-inner" },
          div({ class: "brand" }, brand()),
          nav({ "aria-label": t("Sections") }, ul(null, links)),
          div(
            { class: "sidebar-foot" },
            languageSwitch(),
            press(
              t("Log out {name}", { name: session.name }),
              () => logout.run(() => logOut().then(session.end)),
              { icon: "exit" },
            ),
          ),
        ),
      ),
      main({ tabIndex: -1 }, h(OtherLoginNotice, null), failure(logout.error), content()),
    ),
    h(Toasts, null),
  );
}
