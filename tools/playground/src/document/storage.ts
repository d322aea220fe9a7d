// What the browser keeps between visits. It may refuse to, as in some private windows.

export const DRAFT = "fgj.draft";
export const STRICT = "fgj.strict";

export function load(key: string): string | null {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

/** Says whether it was kept. */
export function store(key: string, value: string): boolean {
  try {
    localStorage.setItem(key, value);
    return true;
  } catch {
    return false;
  }
}
