/** A page that a pack adds: its module draws into an element that the console leaves alone. */
import { at, fetchFromHost, refresh } from "../lib/api.js";
import { div, useEffect, useRef, useState } from "../lib/dom.js";
import { language } from "../lib/i18n.js";
import { useSession } from "../lib/session.js";
import { pageHead } from "../ui/blocks.js";
import { failure, loading, toast } from "../ui/states.js";

/** What the addresses of such pages start with. */
export const ADDED = "pages/";

/** @param {Api.ConsolePage} page */
export const addedTitle = (page) => page.titles[language] ?? page.titles.en;

/** @type {typeof fetchFromHost} */
async function fetchForPage(path, init) {
  const response = await fetchFromHost(path, init);
  // Reading again shows the login form if the login has ended.
  if (response.status === 401) refresh();
  return response;
}

/** @param {{ page: Api.ConsolePage }} props */
export function AddedPage({ page }) {
  const { userId } = useSession();
  const root = useRef(/** @type {HTMLDivElement | null} */ (null));
  const [state, setState] = useState(/** @type {{ drawn?: boolean, error?: unknown }} */ ({}));
  useEffect(() => {
    const left = new AbortController();
    const script = at`api/v1/console-pages/${page.id}/script?revision=${page.revision}`;
    const tools = { language, userId, signal: left.signal, fetch: fetchForPage, toast };
    import(new URL(script, document.baseURI).href)
      .then((module) => left.signal.aborted || module.default(root.current, tools))
      .then(
        () => setState({ drawn: true }),
        (error) => setState({ drawn: true, error: error || new Error(page.id) }),
      );
    return () => left.abort();
  }, []);
  return [
    pageHead(addedTitle(page), null),
    failure(state.error),
    div({ key: "root", ref: root, class: "stack" }),
    !state.drawn && loading(),
  ];
}
