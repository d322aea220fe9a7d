// What the browser keeps between visits. It may refuse to, as in some private windows.

import { useState } from "preact/hooks";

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

/** A choice that outlasts the page, and each program that is opened in it. */
export function useSetting(name: string, initial: string) {
  const [value, setValue] = useState(() => load(`fgj.${name}`) ?? initial);
  const set = (next: string) => {
    store(`fgj.${name}`, next);
    setValue(next);
  };
  return { value, set };
}
