// What the editor draws over the text: hints, an error's related places, and the place pointed at.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";

import type { Hint, Problem, Range } from "../compiler/protocol";

/** Decorations that move with the text until they are replaced. */
function layer() {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { changes, effects }) =>
      effects.findLast((effect) => effect.is(replace))?.value ?? marks.map(changes),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { replace, field };
}

const [hints, related, pointed] = [layer(), layer(), layer()];

export const marks = [hints.field, related.field, pointed.field];

class HintWidget extends WidgetType {
  constructor(readonly hint: Hint) {
    super();
  }

  override eq({ hint }: HintWidget): boolean {
    const { label, isPadded, method } = this.hint;
    return hint.label === label && hint.isPadded === isPadded && hint.method === method;
  }

  override toDOM(): HTMLElement {
    const element = document.createElement("span");
    element.className = this.hint.isPadded ? "hint padded" : "hint";
    element.textContent = this.hint.label;
    if (this.hint.method) {
      element.dataset.method = this.hint.method;
      element.title = `Why this type? (${this.hint.method})`;
    }
    return element;
  }

  override ignoreEvent(): boolean {
    return false;
  }
}

export function showHints(all: Hint[]) {
  // A signature's hint belongs to the name after it, so what is typed there goes in front of both.
  const widget = (hint: Hint) => Decoration.widget({ widget: new HintWidget(hint), side: 1 });
  return hints.replace.of(
    Decoration.set(
      all.map((hint) => widget(hint).range(hint.at)),
      true,
    ),
  );
}

export function showRelated(problems: Problem[]) {
  const ranges = problems
    .flatMap((problem) => problem.labels.slice(1))
    .flatMap(({ range, message }) => mark(range, "related", { title: message }));
  return related.replace.of(Decoration.set(ranges, true));
}

export function showPointed(range: Range | null) {
  return pointed.replace.of(Decoration.set(mark(range, "pointed", {})));
}

function mark(range: Range | null, name: string, attributes: Record<string, string>) {
  if (!range || range.from >= range.to) return [];
  return [Decoration.mark({ class: name, attributes }).range(range.from, range.to)];
}
