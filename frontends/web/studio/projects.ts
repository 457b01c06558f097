// A base with its files: as a draft in the browser's storage, and in a link. Each draft has a key of its own, so
// opening one thing never costs another.
import type {File} from "../package/engine.js";

/** The first file is the base. The id of a draft starts with the time when it was made. */
export interface Project {
  id: string;
  files: File[];
  /** It stays as it is, and its first edit becomes a draft beside it. */
  isExample?: boolean;
}

const DRAFT = "hornbook draft ";
const LAST = "hornbook last";
const LINK = "#base=";
const MOST_SHARED_BYTES = 32 << 20;

export const newProject = (files: File[]): Project => ({
  id: `${Date.now()}-${crypto.getRandomValues(new Uint32Array(1))}`,
  files,
});

const toBase64 = (bytes: Uint8Array) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
const fromBase64 = (text: string) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

function written(files: File[]): string {
  return JSON.stringify(
    files.map(({path, content}) => (typeof content === "string" ? {path, text: content} : {path, base64: toBase64(content)})),
  );
}

// A link may hold anything, so only what has the right shape gets past here.
export function filesIn(json: string): File[] {
  const files = Array.from(JSON.parse(json) as Record<string, unknown>[], ({path, text, base64}) => {
    if (typeof path !== "string" || !path || typeof (text ?? base64) !== "string") throw new TypeError("no file");
    return {path, content: typeof text === "string" ? text : fromBase64(String(base64))};
  });
  if (typeof files[0].content !== "string" || new Set(files.map(({path}) => path)).size < files.length)
    throw new TypeError("no base");
  return files;
}

// A browser may refuse storage, or have none left.
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export function draft(id: string): Project | undefined {
  return attempt(() => ({id, files: filesIn(localStorage.getItem(DRAFT + id) ?? "")}));
}

export function drafts(): Project[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys.filter((key) => key.startsWith(DRAFT)).flatMap((key) => draft(key.slice(DRAFT.length)) ?? []);
}

/** Whether it could be kept. */
export function keepDraft({id, files}: Project): boolean {
  return attempt(() => localStorage.setItem(DRAFT + id, written(files)) ?? true) ?? false;
}

export const dropDraft = (id: string): void => attempt(() => localStorage.removeItem(DRAFT + id));

// Each tab goes back to its own, and a new tab to the latest of any.
export const lastOpened = (): string => attempt(() => sessionStorage.getItem(LAST) ?? localStorage.getItem(LAST)) ?? "";
export const noteOpened = (id: string): void =>
  attempt(() => [sessionStorage, localStorage].forEach((each) => each.setItem(LAST, id)));

/** A browser never sends the fragment of an address to the server. */
export async function linkTo({files}: Project): Promise<string> {
  const packed = await new Response(
    new Blob([written(files)]).stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  return (
    location.href.split("#")[0] +
    LINK +
    toBase64(new Uint8Array(packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")
  );
}

export const isLink = (fragment: string): boolean => fragment.startsWith(LINK);

/** It rejects a link that is cut off, holds something else or unpacks to too much. */
export async function fromLink(fragment: string): Promise<Project> {
  const packed = fromBase64(fragment.slice(LINK.length).replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const limit = new TransformStream<Uint8Array>({
    transform(piece, out) {
      if ((size += piece.length) > MOST_SHARED_BYTES) throw new RangeError("too large");
      out.enqueue(piece);
    },
  });
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit);
  return newProject(filesIn(await new Response(unpacked).text()));
}

const nameOf = (path: string) => path.slice(path.lastIndexOf("/") + 1);

// Where one of the files looks for that name, if any does.
function pathWanted(name: string, files: File[]): string | undefined {
  for (const {path, content} of files) {
    const named =
      typeof content === "string" &&
      content
        .replace(/^\s*#.*/gm, "")
        .split(/["()]/)
        .find((each) => nameOf(each) === name && !each.includes("\n"));
    if (named) return named.startsWith("/") ? named : path.slice(0, -nameOf(path).length) + named;
  }
  return undefined;
}

/** A browser does not tell the folder of a chosen file, so each goes where the base looks for it. */
export function withFiles(files: File[], chosen: File[]): File[] {
  if (chosen.length === 0) return files;
  const next = chosen.find(({path}) => pathWanted(path, files)) ?? chosen[0];
  const placed = {...next, path: pathWanted(next.path, files) ?? next.path};
  const replaced = files.some(({path}) => path === placed.path);
  return withFiles(
    replaced ? files.map((each) => (each.path === placed.path ? placed : each)) : [...files, placed],
    chosen.filter((each) => each !== next),
  );
}

/** The base is the text that no other names. */
export function projectOf(chosen: File[]): Project | undefined {
  const texts = chosen.filter(({content}) => typeof content === "string");
  const candidates = [...texts.filter(({path}) => path.endsWith(".rules")), ...texts];
  const main =
    candidates.find(
      (file) =>
        !pathWanted(
          file.path,
          chosen.filter((other) => other !== file),
        ),
    ) ?? candidates[0];
  return (
    main &&
    newProject(
      withFiles(
        [main],
        chosen.filter((each) => each !== main),
      ),
    )
  );
}
