// The typing derivation of a method, as the checker's rules left it.

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";

import type { Derivation, Inference } from "../compiler/protocol";
import { CopyButton, Menu, MethodMenu, Switch } from "../shell/Controls";
import { Outcome } from "../shell/Outcome";
import { pointing } from "../shell/Place";
import { Code } from "../shell/Text";
import { useAccepted, useWorkspace } from "../shell/workspace";

type Layout = "tree" | "outline";

/** About how many judgements are in sight at first, and after unfolding everything. */
const AT_FIRST = { tree: 8, outline: 24 };
const AT_MOST = 400;

export function DerivationView() {
  const { overview, method } = useWorkspace();
  if (!method) return overview && <p class="empty">There is no method to derive a type for.</p>;
  return <MethodDerivation method={method.name} />;
}

function MethodDerivation({ method }: { method: string }) {
  const inquiry = useAccepted({ ask: "derivation", method });
  const [layout, setLayout] = useState<Layout>(innerWidth < 800 ? "outline" : "tree");
  const [isWhole, setWhole] = useState(false);
  return (
    <>
      <p class="intro">
        Why the method is well typed, by the rules of FGJ. A rule's name folds and unfolds its
        premises. <code class="command">fgj derive</code>
      </p>
      <div class="toolbar">
        <MethodMenu />
        <Menu
          label="Layout"
          value={layout}
          set={setLayout}
          options={[
            ["tree", "Tree"],
            ["outline", "Outline"],
          ]}
        />
        <Switch isOn={isWhole} set={setWhole} title="Subtyping, well-formedness and look-ups">
          Side conditions
        </Switch>
      </div>
      <Outcome inquiry={inquiry} doing="Deriving">
        {(derivation) => <Proof derivation={derivation} layout={layout} isWhole={isWhole} />}
      </Outcome>
    </>
  );
}

/** An inference with the premises that are shown. */
interface Node extends Omit<Inference, "premises"> {
  premises: Node[];
}

function Proof({
  derivation,
  layout,
  isWhole,
}: {
  derivation: Derivation;
  layout: Layout;
  isWhole: boolean;
}) {
  const root = useMemo(() => tree(derivation.inferences, isWhole), [derivation, isWhole]);
  const atFirst = useMemo(() => unfolded(root, AT_FIRST[layout]), [root, layout]);
  const [changed, setChanged] = useState<{ from: Set<Node>; to: Set<Node> } | null>(null);
  const open = changed?.from === atFirst ? changed.to : atFirst;
  const setOpen = (to: Set<Node>) => setChanged({ from: atFirst, to });
  const toggle = (node: Node) => {
    const to = new Set(open);
    if (!to.delete(node)) to.add(node);
    setOpen(to);
  };

  // A tree is read from its root, which is at the bottom in the middle.
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!frame.current) return;
    const { scrollWidth, clientWidth } = frame.current;
    frame.current.scrollLeft = layout === "tree" ? (scrollWidth - clientWidth) / 2 : 0;
  }, [root, layout]);

  return (
    <>
      <div class={`proof ${layout}`} ref={frame}>
        {root && <Subproof node={root} open={open} toggle={toggle} />}
      </div>
      <ul class="environments">
        {derivation.environments.map((line) => (
          <li key={line}>
            <Code text={line} />
          </li>
        ))}
      </ul>
      <div class="toolbar">
        <button onClick={() => setOpen(unfolded(root, AT_MOST))}>Unfold</button>
        <CopyButton text={derivation.text}>Copy as text</CopyButton>
        <CopyButton text={derivation.latex}>Copy as LaTeX</CopyButton>
      </div>
    </>
  );
}

function tree(inferences: Inference[], isWhole: boolean): Node | undefined {
  const nodes = inferences.map((inference): Node => ({ ...inference, premises: [] }));
  nodes.forEach((node, position) => {
    const all = inferences[position]?.premises.flatMap((index) => nodes[index] ?? []) ?? [];
    node.premises = all.filter(({ range }) => isWhole || range);
  });
  return nodes[0];
}

/** The nodes to unfold, nearest to the root first, for about `room` judgements to be in sight. */
function unfolded(root: Node | undefined, room: number): Set<Node> {
  const open = new Set<Node>();
  const inSight = root ? [root] : [];
  for (const node of inSight) {
    if (inSight.length >= room) break;
    open.add(node);
    inSight.push(...node.premises);
  }
  return open;
}

function Subproof({
  node,
  open,
  toggle,
}: {
  node: Node;
  open: Set<Node>;
  toggle: (node: Node) => void;
}) {
  const { editor } = useWorkspace();
  const { rule, judgement, range, premises } = node;
  const isOpen = open.has(node);
  return (
    <div class="inference">
      <div class="conclusion" {...pointing(editor, range)}>
        <Code text={judgement} />
      </div>
      {premises.length === 0 ? (
        <span class="rule">{rule}</span>
      ) : (
        <button
          class="rule"
          aria-expanded={isOpen}
          onClick={() => toggle(node)}
          {...pointing(editor, range)}
        >
          {rule}
        </button>
      )}
      {premises.length > 0 && (
        <div class={isOpen ? "premises" : "premises folded"}>
          {isOpen ? (
            premises.map((premise) => <Subproof node={premise} open={open} toggle={toggle} />)
          ) : (
            <span aria-hidden="true" onClick={() => toggle(node)}>
              ⋮
            </span>
          )}
        </div>
      )}
    </div>
  );
}
