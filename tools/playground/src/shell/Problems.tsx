// Diagnostics, each with its places, its fixes and the explanation of its code.

import { useState } from "preact/hooks";

import type { Problem, Program } from "../compiler/protocol";
import { answerOf, useInquiry } from "../compiler/useInquiry";
import { Place } from "./Place";
import { Code, Prose } from "./Text";
import { useWorkspace } from "./workspace";

const HEADINGS = {
  warning: "Warning",
  error: "Error",
  failure: "The run fails",
  limit: "Limit reached",
  bug: "Bug in fgj",
};

const NO_PROGRAM: Program = { source: "", strict: false };

export function Problems({ problems }: { problems: Problem[] }) {
  return (
    <ul class="problems">
      {problems.map((problem) => (
        <OneProblem problem={problem} />
      ))}
    </ul>
  );
}

function OneProblem({ problem }: { problem: Problem }) {
  const { severity, code, message, labels, notes, help, fixes } = problem;
  const { editor } = useWorkspace();
  const [explained, setExplained] = useState<string | null>(null);
  const isExplained = code !== null && explained === code;
  return (
    <li class={`problem ${severity}`}>
      <p class="message">
        <strong>{HEADINGS[severity]}:</strong> <Prose text={message} />{" "}
        {code && (
          <button
            class="link"
            aria-expanded={isExplained}
            onClick={() => setExplained(isExplained ? null : code)}
          >
            Explain {code}
          </button>
        )}
      </p>
      {labels.map((label) => (
        <Place label={label} isForEditing />
      ))}
      {notes.map((note) => (
        <p class="aside">
          Note: <Prose text={note} />
        </p>
      ))}
      {help && !fixes.some((fix) => fix.message === help) && (
        <p class="aside">
          Help: <Prose text={help} />
        </p>
      )}
      {fixes.map((fix) => (
        <button class="fix" onClick={() => editor.apply(fix.edits)}>
          Fix: <Prose text={fix.message} />
        </button>
      ))}
      {isExplained && <Explanation code={code} />}
    </li>
  );
}

/** What `fgj explain --code` prints: a title, paragraphs and fenced examples. */
function Explanation({ code }: { code: string }) {
  const { editing } = useWorkspace().compilers;
  const text = answerOf(useInquiry(editing, NO_PROGRAM, { ask: "explanation", code })) ?? "";
  const paragraphs = (prose: string) =>
    prose
      .trim()
      .split("\n\n")
      .map((paragraph) => (
        <p>
          <Prose text={paragraph} />
        </p>
      ));
  const parts = text.split(/^```.*\n?/m);
  return (
    <div class="explanation">
      {parts.map((part, index) =>
        index % 2 ? (
          <pre>
            <Code text={part} />
          </pre>
        ) : (
          paragraphs(part)
        ),
      )}
    </div>
  );
}
