// Constraints in a row, which breaks between two of them sooner than within one.

import { Code } from "../shell/Text";

export function ConstraintText({ text }: { text: string }) {
  return (
    <>
      {split(text).map((constraint) => (
        <span class="constraint">
          <Code text={constraint} />
        </span>
      ))}
    </>
  );
}

/** `a ⋖ Pair<b, c>, b ≐ c` is two pieces, as its first comma is in brackets. */
function split(text: string): string[] {
  const pieces: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: sign, index } of text.matchAll(/[<[>\]]|, /g)) {
    if (sign !== ", ") depth += "<[".includes(sign) ? 1 : -1;
    else if (depth === 0) pieces.push(text.slice(start, (start = index + sign.length)));
  }
  return [...pieces, text.slice(start)];
}
