// The list of names that fit at the cursor. It opens after a dot, or when it is asked for.

import { autocompletion, type CompletionContext } from "@codemirror/autocomplete";

import type { Candidate } from "../compiler/protocol";

const NAME = /[\p{L}\p{M}\p{N}$_]*/u;
const WHOLE_NAME = new RegExp(`^${NAME.source}$`, "u");

export function completion(
  candidates: (source: string, at: number, signal: AbortSignal) => Promise<Candidate[]>,
) {
  const source = async (context: CompletionContext) => {
    const { state, pos, explicit } = context;
    // `matchBefore` would drop the flag that makes NAME take any script.
    const line = state.sliceDoc(state.doc.lineAt(pos).from, pos).slice(-200);
    const from = pos - (new RegExp(`${NAME.source}$`, "u").exec(line)?.[0].length ?? 0);
    if (!explicit && state.sliceDoc(from - 1, from) !== ".") return null;
    const controller = new AbortController();
    context.addEventListener("abort", () => controller.abort());
    const found = await candidates(state.doc.toString(), pos, controller.signal);
    // The compiler has put the likeliest first.
    const options = found.map(({ name, detail }, rank) => ({
      label: name,
      detail,
      boost: -rank / found.length,
    }));
    return { from, options, validFor: WHOLE_NAME };
  };
  return autocompletion({ override: [source], icons: false });
}
