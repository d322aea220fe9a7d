// The paper's algorithm: the groups, and for one of them its constraints and their solution.

import { useState } from "preact/hooks";

import type { Algorithm, Run } from "../compiler/protocol";
import { useInquiry } from "../compiler/useInquiry";
import { Switch } from "../shell/Controls";
import { Outcome } from "../shell/Outcome";
import { Place } from "../shell/Place";
import { Problems } from "../shell/Problems";
import { Code, Prose } from "../shell/Text";
import { useWorkspace } from "../shell/workspace";
import { ConstraintText } from "./ConstraintText";
import { Unify } from "./Unify";

export function AlgorithmView() {
  const { compilers, analysed, method } = useWorkspace();
  const [isPartial, setPartial] = useState(false);
  const goal = isPartial && method ? method.name : null;
  // A type error is no obstacle: it is instructive to see Unify fail.
  const inquiry = useInquiry(compilers.viewing, analysed, { ask: "algorithm", method: goal });
  return (
    <>
      <p class="intro">
        The paper's FJType and Unify, rule for rule. The hints come from another solver, which types
        more programs and writes simpler signatures. <code class="command">fgj explain</code>
      </p>
      {method && (
        <Switch isOn={isPartial} set={setPartial}>
          Only as far as <code>{method.name}</code>
        </Switch>
      )}
      <Outcome inquiry={inquiry} doing="Searching">
        {(algorithm) => <Groups key={method?.name} algorithm={algorithm} />}
      </Outcome>
    </>
  );
}

function Groups({ algorithm: { groups, fellShortAt, failure } }: { algorithm: Algorithm }) {
  const { method, isMethodChosen } = useWorkspace();
  const [chosen, choose] = useState<string | null>(null);
  const explained = groups.filter(({ run, shortfall }) => run ?? shortfall);
  const lacking = fellShortAt === null ? undefined : groups[fellShortAt];
  const ofMethod = explained.find(({ name }) => method && name.split(", ").includes(method.name));
  const group =
    explained.find(({ name }) => name === chosen) ??
    (isMethodChosen ? ofMethod : (lacking ?? ofMethod)) ??
    explained[0];
  return (
    <>
      {lacking && (
        <p class="gloss">
          The program is well typed, but the paper's algorithm falls short at{" "}
          <strong>{lacking.name}</strong>. <Prose text={lacking.shortfall ?? ""} /> So each group is
          shown alone, with the other solver's signatures for the rest.
        </p>
      )}
      {failure && <Problems problems={[failure]} />}
      <h2>Groups, in the order of inference</h2>
      {groups.length === 0 && <p class="empty">There is nothing to infer.</p>}
      <ol class="chips">
        {groups.map((one, index) => (
          <li key={one.name}>
            <button
              disabled={!explained.includes(one)}
              aria-pressed={one === group}
              onClick={() => choose(one.name)}
            >
              {index + 1}. {one.name}
            </button>
          </li>
        ))}
      </ol>
      {group?.shortfall && group !== lacking && (
        <p class="gloss">
          It falls short here too. <Prose text={group.shortfall} />
        </p>
      )}
      {group?.run && <Constraints run={group.run} />}
      {group?.run && <Unify key={group.name} run={group.run} />}
      {group && group.adopted.length > 0 && <h2>The other solver's signatures</h2>}
      {group?.adopted.map((signature) => (
        <p key={signature}>
          <Code text={signature} />
        </p>
      ))}
    </>
  );
}

function Constraints({ run: { assumptions, constraints } }: { run: Run }) {
  return (
    <section aria-label="Constraints">
      <h2>Constraints</h2>
      <p class="aside">
        Small letters are type variables. <code>⋖</code> is “a subtype of”, and <code>≐</code> is
        “equals”.
      </p>
      <dl class="constraints">
        {assumptions.map((assumption) => (
          <div key={assumption}>
            <dt class="aside">Assume</dt>
            <dd>
              <Code text={assumption} />
            </dd>
          </div>
        ))}
        {constraints.map(({ source, alternatives }) => (
          <div>
            <dt>
              <Place label={source} isCode />
            </dt>
            <dd>
              {alternatives.length === 0 && <em>an or-constraint with no alternative</em>}
              {alternatives.map((alternative, index) => (
                <p>
                  {index > 0 && <strong>or </strong>}
                  {alternative.class && <span class="aside">in {alternative.class}: </span>}
                  <ConstraintText text={alternative.constraints} />
                </p>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
