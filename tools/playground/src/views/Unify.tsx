// Unify on one group: its branches, and on each the set of constraints as the rules rewrite it.

import { useEffect, useMemo, useRef, useState } from "preact/hooks";

import type { Branch, Move, Run, Solution } from "../compiler/protocol";
import { Stepper } from "../shell/Controls";
import { Place } from "../shell/Place";
import { Code, counted, Prose } from "../shell/Text";
import { ConstraintText } from "./ConstraintText";
import { Legend, Marked } from "./Marked";
import { unifyRule } from "./rules";

export function Unify({ run: { branches, branchCount, ending } }: { run: Run }) {
  const [chosen, choose] = useState<number | null>(null);
  const solved = ending.kind === "solved" ? branches.at(-1) : undefined;
  const furthest = ending.kind === "noSolution" ? branches[ending.furthest ?? 0] : undefined;
  const branch =
    branches.find(({ number }) => number === chosen) ?? solved ?? furthest ?? branches[0];
  const fate = (one: Branch) => {
    if (one === solved) return "solved";
    if (one.omitted > 0) return "given up";
    return one.moves.at(-1)?.action.kind === "failure" ? "fails" : "set aside";
  };
  return (
    <section aria-label="Unify">
      <h2>Unify</h2>
      {ending.kind === "noSolution" && <p>Unify has no solution.</p>}
      {ending.kind === "unfinished" && <p>Unify did not finish.</p>}
      {branchCount > 1 && (
        <ol class="chips" aria-label="Branches">
          {branches.map((one) => (
            <li key={one.number}>
              <button aria-pressed={one === branch} onClick={() => choose(one.number)}>
                Branch {one.number}: {fate(one)}
              </button>
            </li>
          ))}
          {branchCount > branches.length && (
            <li class="aside">of {counted(branchCount, "branch", "branches")}</li>
          )}
        </ol>
      )}
      {branch && <Walk key={branch.number} branch={branch} />}
      {branch && fate(branch) === "set aside" && (
        <p class="gloss">
          This branch reaches a solved form, but that led to no completion of the program.
        </p>
      )}
      {ending.kind === "solved" && branch === solved && <StepSix solution={ending} />}
    </section>
  );
}

function Walk({ branch }: { branch: Branch }) {
  const { picks, moves, omitted } = branch;
  const [wanted, go] = useState(0);
  const position = Math.min(wanted, moves.length);
  const [last, next] = [moves[position - 1], moves[position]];
  const set = useMemo(() => setAfter(branch, position), [branch, position]);

  const list = useRef<HTMLOListElement>(null);
  useEffect(() => {
    const row = list.current?.children[Math.min(position, moves.length - 1)] as
      HTMLElement | undefined;
    if (row) list.current?.scrollTo({ top: row.offsetTop - list.current.clientHeight / 3 });
  }, [position, moves]);

  return (
    <>
      {picks.map(({ source, class: name }) => (
        <p class="pick">
          <Place label={source} isCode />{" "}
          <span>
            takes the alternative in <Code text={name} />
          </span>
        </p>
      ))}
      <Stepper label="Unify's rules" position={position} isAtEnd={!next} go={go}>
        {position} of {counted(moves.length, "rule")}
        {omitted > 0 && `, and ${String(omitted)} not shown`}
      </Stepper>

      <h3>The set</h3>
      <ul class="set">
        {set.map((text) => (
          <li>
            <Marked
              text={text}
              isNext={next?.premises.includes(text) ?? false}
              isNew={last?.entering.includes(text) ?? false}
            />
          </li>
        ))}
      </ul>
      <Legend next="the next rule's premises" />
      {next && (
        <p class="gloss">
          Next: <span class="rule">{ruleName(next)}</span>{" "}
          <Prose text={unifyRule(next.action.name)} />
        </p>
      )}
      <h3>Rules</h3>
      <ol class="moves" ref={list}>
        {moves.map((move, index) => (
          <li
            key={index}
            class={index < position ? "past" : ""}
            aria-current={index === position}
            onClick={() => go(index)}
          >
            <span class="location">step {move.step}</span>
            <span class="rule">{ruleName(move)}</span>
            <Rewriting move={move} />
          </li>
        ))}
      </ol>
    </>
  );
}

/** What enters takes the place of what leaves, so that the eye can follow a constraint. */
function setAfter({ start, moves }: Branch, count: number): string[] {
  let set = start;
  for (const { leaving, entering } of moves.slice(0, count)) {
    const waiting = [...entering];
    const kept = set.flatMap((old) => (leaving.includes(old) ? waiting.splice(0, 1) : [old]));
    set = [...kept, ...waiting];
  }
  return set;
}

function ruleName({ action: { kind, name } }: Move): string {
  return kind === "rule" || kind === "subst" ? `(${name})` : name;
}

function Rewriting({ move: { premises, action } }: { move: Move }) {
  return (
    <span class="rewriting">
      <ConstraintText text={premises.join(", ")} />
      {action.kind === "rule" && (
        <>
          <span class="between">⟹</span>
          {action.conclusion ? <ConstraintText text={action.conclusion} /> : "nothing"}
        </>
      )}
      {action.kind === "failure" && <strong class="clash">: {action.reason}</strong>}
      {action.kind === "choice" &&
        action.alternatives.map((alternative, index) => (
          <>
            <span class="between">{index === 0 ? "⟹" : "or"}</span>
            <span class={index === action.taken ? "taken" : "untaken"}>
              <ConstraintText text={alternative} />
            </span>
          </>
        ))}
    </span>
  );
}

function StepSix({ solution: { solvedForm, generalized, signatures } }: { solution: Solution }) {
  return (
    <div class="solution">
      <h3>Solved form</h3>
      <p>
        {solvedForm.length > 0 ? (
          <ConstraintText text={solvedForm.join(", ")} />
        ) : (
          "No constraint is left."
        )}
      </p>
      {signatures.length > 0 && <h3>Step 6</h3>}
      {generalized.map(([variable, parameter]) => (
        <p key={variable}>
          <Code text={variable} /> becomes the type parameter <Code text={parameter} />
        </p>
      ))}
      {signatures.map((signature) => (
        <p key={signature} class="result">
          <Code text={signature} />
        </p>
      ))}
    </div>
  );
}
