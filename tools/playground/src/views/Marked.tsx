// The two marks of a stepper: on what the next step uses, and on what the last one made.

import { Code } from "../shell/Text";

export function Marked({ text, isNext, isNew }: { text: string; isNext: boolean; isNew: boolean }) {
  const code = isNew ? (
    <ins>
      <Code text={text} />
    </ins>
  ) : (
    <Code text={text} />
  );
  return isNext ? <mark>{code}</mark> : code;
}

export function Legend({ next }: { next: string }) {
  return (
    <p class="legend aside">
      <mark>{next}</mark> <ins>made by the last step</ins>
    </p>
  );
}
