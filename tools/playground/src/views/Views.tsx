// The tabs, and the view that is chosen.

import type { FunctionComponent, Ref } from "preact";

import { AlgorithmView } from "./AlgorithmView";
import { DerivationView } from "./DerivationView";
import { VIEW_NAMES, VIEW_TITLES, type ViewName } from "./names";
import { RunView } from "./RunView";
import { CompletionView, ErasureView, JavaView, LoweredView } from "./translations";
import { TypesView } from "./TypesView";

const VIEWS: Record<ViewName, FunctionComponent> = {
  types: TypesView,
  derivation: DerivationView,
  algorithm: AlgorithmView,
  run: RunView,
  completion: CompletionView,
  lowered: LoweredView,
  erasure: ErasureView,
  java: JavaView,
};

interface Props {
  view: ViewName;
  setView: (view: ViewName) => void;
  panel: Ref<HTMLDivElement>;
}

export function Views({ view, setView, panel }: Props) {
  const onKeyDown = (event: KeyboardEvent) => {
    const here = VIEW_NAMES.indexOf(view);
    const to = { ArrowLeft: here - 1, ArrowRight: here + 1, Home: 0, End: -1 }[event.key];
    const next = to === undefined ? undefined : VIEW_NAMES.at(to % VIEW_NAMES.length);
    if (!next || event.altKey || event.metaKey) return;
    event.preventDefault();
    setView(next);
    document.getElementById(`tab-${next}`)?.focus();
  };
  const View = VIEWS[view];
  return (
    <section class="views" aria-label="Views">
      <div role="tablist" onKeyDown={onKeyDown}>
        {VIEW_NAMES.map((name) => (
          <button
            key={name}
            id={`tab-${name}`}
            role="tab"
            aria-selected={name === view}
            tabIndex={name === view ? 0 : -1}
            onClick={() => setView(name)}
          >
            {VIEW_TITLES[name]}
          </button>
        ))}
      </div>
      <div role="tabpanel" aria-labelledby={`tab-${view}`} tabIndex={0} ref={panel}>
        <View />
      </div>
    </section>
  );
}
