/** The page's state lives in the address, as `#/page?key=value`, so that it survives a reload. */
import { queryString } from "./api.js";
import { useLayoutEffect, useState } from "./dom.js";

/** @typedef {import("./api.js").Query} Query */

/** @param {string} hash */
function parse(hash) {
  const [page, ...query] = hash.replace(/^#\/?/, "").split("?");
  return { page, params: Object.fromEntries(new URLSearchParams(query.join("?"))) };
}

/** @returns {{ page: string, params: Record<string, string | undefined> }} */
export function useAddress() {
  const [hash, setHash] = useState(location.hash);
  useLayoutEffect(() => {
    const follow = () => setHash(location.hash);
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  // Not location.hash, which changes before its event: the old page would load the new one's id.
  return parse(hash);
}

/**
 * @param {string} page
 * @param {Query} [params]
 */
export function href(page, params = {}) {
  return `#/${page}${queryString(params)}`;
}

/**
 * The present address with some parameters changed.
 * @param {Query} changes
 */
export function here(changes) {
  const { page, params } = parse(location.hash);
  return href(page, { ...params, ...changes });
}

/** @param {string} address */
export function go(address) {
  location.hash = address;
  announce();
}

/**
 * Changes the address without adding a step to the browser's history.
 * @param {string} address
 */
export function replace(address) {
  location.replace(address);
  announce();
}

/** The browser's own event comes later, by when the old page might have asked for more. */
function announce() {
  dispatchEvent(new Event("hashchange"));
}
