// Colours for words, literals and comments. Only the compiler parses.

import { StreamLanguage, type StringStream } from "@codemirror/language";
import { classHighlighter, highlightCode } from "@lezer/highlight";

const KEYWORDS = new Set(
  `abstract boolean class default double else extends final if implements import instanceof int
   interface new package private protected public return static super this throw var`.split(/\s+/),
);

interface State {
  isInComment: boolean;
  /** How many braces are open. */
  depth: number;
}

function token(stream: StringStream, state: State): string | null {
  if (state.isInComment || stream.match("/*")) {
    state.isInComment = !stream.match(/^.*?\*\//);
    if (state.isInComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) return "string";
  if (stream.match(/^\d[\d_.]*(?:[eE][+-]?\d+)?/)) return "number";
  if (stream.match(/^[\p{L}$_][\p{L}\p{M}\p{N}$_]*/u)) {
    const word = stream.current();
    if (word === "true" || word === "false") return "number";
    return KEYWORDS.has(word) ? "keyword" : /^\p{Lu}/u.test(word) ? "typeName" : null;
  }
  const sign = stream.next();
  if (sign === "{") state.depth++;
  if (sign === "}" && state.depth > 0) state.depth--;
  return null;
}

export const language = StreamLanguage.define<State>({
  startState: () => ({ isInComment: false, depth: 0 }),
  token,
  indent: ({ depth }, after, { unit }) => Math.max(0, depth - Number(after.startsWith("}"))) * unit,
  languageData: {
    indentOnInput: /^\s*\}$/,
    commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
    closeBrackets: { brackets: ["(", "{", '"'] },
  },
});

/** `text` in pieces, each with the classes that colour it, for code outside the editor. */
export function coloured(text: string): { text: string; classes: string }[] {
  const pieces: { text: string; classes: string }[] = [];
  const add = (text: string, classes: string) => pieces.push({ text, classes });
  highlightCode(text, language.parser.parse(text), classHighlighter, add, () => add("\n", ""));
  return pieces;
}
