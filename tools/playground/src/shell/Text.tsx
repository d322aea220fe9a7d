// Text from the program or the compiler. It only ever becomes text nodes, never markup.

import { useMemo } from "preact/hooks";

import { coloured } from "../editor/language";

/** Longer code is shown plain, as an element for each word would hold the page up. */
const LONGEST_COLOURED = 50_000;

export function Code({ text }: { text: string }) {
  const pieces = useMemo(() => {
    if (text.length > LONGEST_COLOURED) return text;
    return coloured(text).map(({ text, classes }) =>
      classes ? <span class={classes}>{text}</span> : text,
    );
  }, [text]);
  return <code>{pieces}</code>;
}

/** A sentence with code in backquotes. */
export function Prose({ text }: { text: string }) {
  const parts = text.split(/`([^`]+)`/);
  return <>{parts.map((part, index) => (index % 2 ? <code class="quoted">{part}</code> : part))}</>;
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}
