// The value of the main expression, and its reduction step by step.

import { useState } from "preact/hooks";

import type { Step } from "../compiler/protocol";
import { answerOf, useInquiry } from "../compiler/useInquiry";
import { Menu, Stepper } from "../shell/Controls";
import { Outcome } from "../shell/Outcome";
import { Problems } from "../shell/Problems";
import { Code, counted, Prose } from "../shell/Text";
import { useAccepted, useWorkspace } from "../shell/workspace";
import { Legend, Marked } from "./Marked";
import { reductionRule } from "./rules";

export function RunView() {
  const { overview } = useWorkspace();
  if (overview?.isAccepted && !overview.hasMain) {
    return (
      <p class="empty">
        There is nothing to run. Write an expression after the classes, such as{" "}
        <Code text="new Object()" />
      </p>
    );
  }
  return (
    <>
      <Value />
      <Reduction />
    </>
  );
}

function Value() {
  const { compilers, analysed, overview } = useWorkspace();
  const program = overview?.isAccepted ? analysed : null;
  const inquiry = useInquiry(compilers.running, program, { ask: "value" });
  return (
    <section aria-label="Value">
      <h2>
        Value <code class="command">fgj run</code>
      </h2>
      <Outcome inquiry={inquiry} doing="Running">
        {(value) => (
          <pre class="output value">
            <Code text={value} />
          </pre>
        )}
      </Outcome>
    </section>
  );
}

function Reduction() {
  const [semantics, setSemantics] = useState<"typed" | "erased">("typed");
  const [wanted, setWanted] = useState(0);
  const typed = semantics === "typed";
  const inquiry = useAccepted({ ask: "steps", typed, upTo: wanted === Infinity ? null : wanted });
  const last = answerOf(inquiry)?.trail.at(-1);
  const isAtEnd = last?.rule === null && wanted >= last.number;
  // Keys may come faster than replies, so each counts from where the one before it leads.
  const position = isAtEnd || wanted === Infinity ? (last?.number ?? 0) : wanted;
  const ending = last?.pieces.some(({ isRedex }) => isRedex) ? ", and stuck" : ", to a value";
  return (
    <section aria-label="Reduction">
      <h2>
        Reduction <code class="command">fgj run --trace{typed && " --typed"}</code>
      </h2>
      <div class="toolbar">
        <Stepper label="Reduction steps" position={position} isAtEnd={isAtEnd} go={setWanted}>
          {counted(last?.number ?? 0, "step")}
          {isAtEnd && ending}
        </Stepper>
        <Menu
          label="Semantics"
          value={semantics}
          set={setSemantics}
          options={[
            ["typed", "FGJ, with types"],
            ["erased", "FJ, erased"],
          ]}
        />
      </div>
      <Outcome inquiry={inquiry} doing="Reducing">
        {({ trail, failure }) => (
          <>
            <ol class="trail">
              {trail.map((step) => (
                <Term key={step.number} step={step} />
              ))}
            </ol>
            <Legend next="the redex" />
            {last?.rule && (
              <p class="gloss">
                Next is <span class="rule">{last.rule}</span>.{" "}
                <Prose text={reductionRule(last.rule)} />
              </p>
            )}
            {failure && <Problems problems={[failure]} />}
          </>
        )}
      </Outcome>
    </section>
  );
}

function Term({ step: { number, pieces, rule } }: { step: Step }) {
  return (
    <li>
      <span class="location">{number}</span>
      <span class="term">
        {pieces.map(({ text, isRedex, isNew }) => (
          <Marked text={text} isNext={isRedex} isNew={isNew} />
        ))}
      </span>
      <span class="rule">{rule}</span>
    </li>
  );
}
