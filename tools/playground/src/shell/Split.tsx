// Two panes side by side, with a divider that the pointer or the arrow keys move.

import type { ComponentChild } from "preact";

import { useSetting } from "../document/storage";

/** The left pane's share of the width, in percent. */
const [LEAST, MOST, STRIDE] = [15, 85, 5];

export function Split({ children: [left, right] }: { children: [ComponentChild, ComponentChild] }) {
  const { value, set } = useSetting("split", "50");
  const share = Number(value);
  const move = (to: number) => set(Math.min(MOST, Math.max(LEAST, to)).toFixed(0));
  return (
    <main style={{ "--split": `${value}%` }}>
      {left}
      <div
        class="splitter"
        role="separator"
        aria-label="Width of the editor"
        aria-orientation="vertical"
        aria-valuenow={share}
        tabIndex={0}
        onPointerDown={(event) => {
          event.preventDefault();
          event.currentTarget.setPointerCapture(event.pointerId);
        }}
        onPointerMove={({ currentTarget, pointerId, clientX }) => {
          if (currentTarget.hasPointerCapture(pointerId)) move((100 * clientX) / innerWidth);
        }}
        onKeyDown={({ key }) => {
          if (key === "ArrowLeft") move(share - STRIDE);
          if (key === "ArrowRight") move(share + STRIDE);
        }}
      />
      {right}
    </main>
  );
}
