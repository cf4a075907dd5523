import { ApiError, at, call, get, host, refresh } from "./api.js";
import { useLayoutEffect, useRef, useState } from "./dom.js";

/**
 * @template T
 * @typedef {{ value?: T, error?: unknown }} Loaded neither is set while loading
 */

/** The loads that someone is waiting for. Meanwhile the page is dimmed, as what it shows is old. */
const awaited = new Set();

/** @param {Promise<unknown>} load */
function dimDuring(load) {
  const mark = () => document.documentElement.classList.toggle("busy", awaited.size > 0);
  awaited.add(load);
  mark();
  load.then(() => awaited.delete(load)).then(mark);
}

/**
 * Loads a value, and again after every write. What was shown stays until the new value is there.
 * @template T
 * @param {() => Promise<T>} load
 * @param {unknown[]} inputs loads again when one changes
 * @param {number} [every] also loads again after this many milliseconds, unless a dialog is open
 * @returns {Loaded<T>}
 */
export function useLoad(load, inputs, every) {
  const [state, setState] = useState(/** @type {Loaded<T>} */ ({}));
  useLayoutEffect(() => {
    let latest = 0;
    const run = async () => {
      const turn = ++latest;
      const next = await load().then(
        (value) => ({ value }),
        (error) => ({ error }),
      );
      if (turn === latest) setState(next);
    };
    dimDuring(run());
    host.addEventListener("changed", run);
    const timer =
      every &&
      setInterval(() => document.hidden || document.querySelector("dialog[open]") || run(), every);
    return () => {
      latest = -1;
      clearInterval(timer);
      host.removeEventListener("changed", run);
    };
  }, inputs);
  return state;
}

/** Runs one action at a time, and keeps its failure for display. */
export function useAction() {
  const [state, setState] = useState(
    /** @type {{ busy: boolean, error?: unknown }} */ ({ busy: false }),
  );
  const running = useRef(false);
  /** @param {() => Promise<unknown>} action */
  async function run(action) {
    if (running.current) return;
    running.current = true;
    setState({ busy: true });
    setState(
      await action().then(
        () => ({ busy: false }),
        (error) => ({ busy: false, error }),
      ),
    );
    running.current = false;
  }
  return { ...state, run };
}

/**
 * Follows a job of the host to its end.
 * @template T
 * @param {string} id
 * @param {(job: Api.Job<T>) => void} onProgress
 * @returns {Promise<T>}
 */
async function follow(id, onProgress) {
  for (let pause = 50; ; pause = Math.min(pause * 2, 500)) {
    /** @type {Api.Job<T>} */
    const job = await get(at`/jobs/${id}`);
    if (job.problem) throw new ApiError(job.problem);
    if (job.state !== "RUNNING") return job.result;
    onProgress(job);
    await new Promise((resume) => setTimeout(resume, pause));
  }
}

/**
 * Long work on the host, with its progress, its result and its failure.
 * @template T
 */
export function useJob() {
  const action = useAction();
  const [job, setJob] = useState(/** @type {Api.Job<T> | undefined} */ (undefined));
  const [result, setResult] = useState(/** @type {T | undefined} */ (undefined));
  const gone = useRef(false);
  useLayoutEffect(
    () => () => {
      gone.current = true;
    },
    [],
  );
  /**
   * @param {string} path
   * @param {import("./api.js").Options} [options]
   * @param {"GET" | "POST"} [method] work that only reads is cancelled once nobody can see its
   *   result, and has nothing on the page read again
   */
  const start = (path, options, method = "POST") =>
    action.run(async () => {
      setJob(undefined);
      setResult(undefined);
      /** @type {Api.Job<T>} */
      const started = await call(method, path, {
        ...options,
        headers: { Prefer: "respond-async" },
      });
      setJob(started);
      if (method === "POST") return setResult(await follow(started.id, setJob).finally(refresh));
      /** @param {Api.Job<T>} now */
      const showOrCancel = (now) =>
        gone.current ? call("DELETE", at`/jobs/${now.id}`).catch(() => {}) : setJob(now);
      setResult(await follow(started.id, showOrCancel));
    });
  return { busy: action.busy, error: action.error, job, result, start };
}

/**
 * The values of a form, and the props that bind a field to one of them.
 * @template {object} T
 * @param {T} start
 */
export function useForm(start) {
  const [initial] = useState(start);
  const [values, setValues] = useState(initial);
  /**
   * @template {keyof T & string} K
   * @param {K} name
   */
  const bind = (name) => ({
    name,
    value: values[name],
    onChange: (/** @type {T[K]} */ value) => setValues((before) => ({ ...before, [name]: value })),
  });
  return { initial, values, bind };
}
