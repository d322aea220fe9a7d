// What appears by the pointer: the type of what is under it, or its problem.

import type { Diagnostic } from "@codemirror/lint";
import { hoverTooltip } from "@codemirror/view";
import { type ComponentChildren, render } from "preact";

import type { Edit, Hover, Problem } from "../compiler/protocol";
import { Code, Prose } from "../shell/Text";

function element(children: ComponentChildren): HTMLElement {
  const parent = document.createElement("div");
  parent.className = "tooltip";
  render(children, parent);
  return parent;
}

export function typeTooltip(hover: (at: number) => Promise<Hover | null>) {
  const source = async (_: unknown, at: number) => {
    const found = await hover(at);
    if (!found) return null;
    const blocks = found.blocks.map(({ isCode, text }) => (
      <p>{isCode ? <Code text={text} /> : <Prose text={text} />}</p>
    ));
    const { from, to } = found.range;
    return { pos: from, end: to, above: true, create: () => ({ dom: element(blocks) }) };
  };
  return hoverTooltip(source, { hideOnChange: true });
}

/** A problem's primary place. One that has none in this text is only listed. */
export function underline(problem: Problem, apply: (edits: Edit[]) => void): Diagnostic[] {
  const primary = problem.labels[0];
  if (!primary?.range) return [];
  const lines = [problem.message, primary.message].filter((line) => line !== "");
  return [
    {
      ...primary.range,
      severity: problem.severity === "error" ? "error" : "warning",
      message: problem.message,
      renderMessage: () =>
        element(
          lines.map((line) => (
            <p>
              <Prose text={line} />
            </p>
          )),
        ),
      actions: problem.fixes.map((fix) => ({
        name: fix.message.replaceAll("`", ""),
        apply: () => {
          apply(fix.edits);
        },
      })),
    },
  ];
}
