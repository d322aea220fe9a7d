// The program in the editor, and where it is kept.
//
// The draft is the user's own program, and lives in the browser's storage. A visit is a program from
// a link or the gallery. It lives in the address, with any edits to it, and never touches the draft.

import { useEffect, useState } from "preact/hooks";

import type { Program } from "../compiler/protocol";
import { type Example, exampleNamed, WELCOME } from "./gallery";
import { type Link, readLink, writeLink } from "./link";
import { DRAFT, load, store, STRICT } from "./storage";

/** Milliseconds without an edit before the address is updated. Browsers limit how often it may be. */
const QUIET = 200;

/** A program as it was opened. */
export interface Opened {
  /** Differs from one opening to the next. */
  id: number;
  origin: "draft" | "link" | Example;
  program: Program;
  view: string | null;
  method: string | null;
  /** Why this is not what the address asks for. */
  complaint: string | null;
}

let openings = 0;
/** The draft, if the browser would not store it. It then lasts as long as the page. */
let unstored: Program | null = null;

function opened(origin: Opened["origin"], { source, strict }: Program, link?: Link): Opened {
  // The editor has only one kind of line end, and offsets must agree with it.
  const program = { source: source.replace(/\r\n?/g, "\n"), strict };
  const view = link?.view ?? (typeof origin === "object" ? origin.view : null);
  return { id: ++openings, origin, program, view, method: link?.method ?? null, complaint: null };
}

function draft(): Opened {
  const stored = { source: load(DRAFT) ?? WELCOME.source, strict: load(STRICT) === "true" };
  return opened("draft", unstored ?? stored);
}

function saveDraft(program: Program): boolean {
  const isStored = store(DRAFT, program.source) && store(STRICT, String(program.strict));
  unstored = isStored ? null : program;
  return isStored;
}

export async function openAddress(): Promise<Opened> {
  if (!location.hash) return draft();
  try {
    const link = await readLink(location.hash);
    const { content, strict } = link;
    if ("source" in content) return opened("link", { source: content.source, strict }, link);
    const example = exampleNamed(content.example);
    return opened(example, { source: example.source, strict }, link);
  } catch (error) {
    history.replaceState(null, "", location.pathname + location.search);
    return { ...draft(), complaint: `${(error as Error).message} Here is your draft instead.` };
  }
}

export function contentOf({ origin }: Opened, { source }: Program): Link["content"] {
  const isUnedited = typeof origin === "object" && origin.source === source;
  return isUnedited ? { example: origin.name } : { source };
}

export function useDocument(first: Opened) {
  const [{ current, program }, setState] = useState({ current: first, program: first.program });
  const [isUnsaved, setUnsaved] = useState(false);
  const show = (next: Opened) => {
    setState({ current: next, program: next.program });
  };

  useEffect(() => {
    const followAddress = () => {
      const { hash } = location;
      void openAddress().then((next) => {
        if (location.hash === hash || next.complaint) show(next);
      });
    };
    // Otherwise the next key here would overwrite all that was typed in another tab.
    const followOtherTab = ({ key }: StorageEvent) => {
      if ((key === DRAFT || key === STRICT) && !location.hash) show(draft());
    };
    addEventListener("hashchange", followAddress);
    addEventListener("storage", followOtherTab);
    return () => {
      removeEventListener("hashchange", followAddress);
      removeEventListener("storage", followOtherTab);
    };
  }, []);

  useEffect(() => {
    if (current.origin === "draft" || program === current.program) return;
    let isLatest = true;
    const timer = setTimeout(() => {
      const [{ hash }, { view, method }] = [location, current];
      const link = { content: contentOf(current, program), strict: program.strict, view, method };
      void writeLink(link).then((fragment) => {
        if (isLatest && location.hash === hash) history.replaceState(null, "", fragment);
      });
    }, QUIET);
    return () => {
      isLatest = false;
      clearTimeout(timer);
    };
  }, [current, program]);

  const returnToDraft = () => {
    history.pushState(null, "", location.pathname + location.search);
    show(draft());
  };
  return {
    current,
    program,
    /** Whether the browser refuses to store the draft. */
    isUnsaved,
    change: (next: Program) => {
      if (current.origin === "draft") setUnsaved(!saveDraft(next));
      setState({ current, program: next });
    },
    returnToDraft,
    replaceDraft: () => {
      setUnsaved(!saveDraft(program));
      returnToDraft();
    },
  };
}
