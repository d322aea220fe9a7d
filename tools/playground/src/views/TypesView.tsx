// Each method's signature, and for the chosen one why it is so and what else it could be.

import { useEffect, useRef } from "preact/hooks";

import type { Method, Reason, Typings } from "../compiler/protocol";
import { Outcome } from "../shell/Outcome";
import { Place, pointing } from "../shell/Place";
import { Code, counted, Prose } from "../shell/Text";
import { useAccepted, useWorkspace } from "../shell/workspace";

/** Rows on each side of the chosen method. Thousands would hold the page up at every key. */
const REACH = 100;

export function TypesView() {
  const { overview, analysed, method: chosen } = useWorkspace();
  if (!overview) return null;
  if (overview.methods.length === 0) {
    return (
      <p class="empty">
        There is no method yet. Try <Code text="class Util { id(x) { return x; } }" />
      </p>
    );
  }
  const position = overview.methods.findIndex((method) => method === chosen);
  const shown = overview.methods.slice(Math.max(0, position - REACH), position + REACH);
  return (
    <>
      <p class="intro">
        Write methods without types, and they are inferred as you type. Choose a signature, here or
        in the program, to see why it is so.
      </p>
      <ul class={analysed ? "methods" : "methods outdated"}>
        {shown.map((method) => (
          <Row key={method.name} method={method} isChosen={method === chosen} />
        ))}
      </ul>
      {shown.length < overview.methods.length && (
        <p class="empty">
          These are the methods round the chosen one, of{" "}
          {counted(overview.methods.length, "method")} in all.
        </p>
      )}
    </>
  );
}

function Row({ method, isChosen }: { method: Method; isChosen: boolean }) {
  const { editor, chooseMethod } = useWorkspace();
  const row = useRef<HTMLLIElement>(null);
  useEffect(() => {
    // On a phone the whole page scrolls, which must not take the cursor out of sight.
    const panel = row.current?.closest("[role=tabpanel]");
    const isOnlyPanel = panel && panel.scrollHeight > panel.clientHeight;
    const isAsked = panel?.contains(document.activeElement);
    if (isChosen && (isOnlyPanel === true || isAsked))
      row.current?.scrollIntoView({ block: "nearest" });
  }, [isChosen]);
  return (
    <li ref={row} class={isChosen ? "chosen" : ""}>
      <button
        class="signature"
        aria-expanded={isChosen}
        onClick={() => chooseMethod(method.name)}
        {...pointing(editor, method.nameRange)}
      >
        <code class="name">{method.name}:</code>{" "}
        {method.signature === null ? (
          <em>no type, because of an error</em>
        ) : (
          <Code text={method.signature} />
        )}
        {method.isWritten && <span class="tag">written</span>}
      </button>
      {isChosen && <Details method={method.name} />}
    </li>
  );
}

function Details({ method }: { method: string }) {
  const reasons = useAccepted({ ask: "reasons", method });
  const typings = useAccepted({ ask: "typings", method });
  if (!useWorkspace().overview?.isAccepted) {
    return (
      <p class="details empty">Its reasons and its other typings need a program without errors.</p>
    );
  }
  return (
    <div class="details">
      <Outcome inquiry={reasons} doing="Looking for its reasons">
        {(found) => <ReasonList reasons={found} />}
      </Outcome>
      <Outcome inquiry={typings} doing="Looking for other typings">
        {(found) => <TypingList typings={found} isCurrent={typings.state === "done"} />}
      </Outcome>
    </div>
  );
}

function ReasonList({ reasons }: { reasons: Reason[] }) {
  return (
    <>
      <h3>Why</h3>
      <ul class="reasons">
        {reasons.map(({ summary, labels, remarks }) => (
          <li>
            <p>
              <Prose text={summary} />
            </p>
            {labels.map((label) => (
              <Place label={label} />
            ))}
            {remarks.map((remark) => (
              <p class="aside">
                Note: <Prose text={remark} />
              </p>
            ))}
          </li>
        ))}
      </ul>
    </>
  );
}

function TypingList({ typings, isCurrent }: { typings: Typings; isCurrent: boolean }) {
  const { editor } = useWorkspace();
  const { all, isCutShort } = typings;
  if (all.every(({ edits }) => edits.length === 0)) return null;
  return (
    <>
      <h3>Typings</h3>
      <ul class="typings">
        {all.map(({ signature, edits }, index) => (
          <li key={signature}>
            <Code text={signature} />
            {index === 0 && <span class="tag">inferred</span>}
            <button
              disabled={!isCurrent || edits.length === 0}
              aria-label={`Write ${signature}`}
              onClick={() => editor.apply(edits)}
            >
              Write
            </button>
          </li>
        ))}
      </ul>
      <p class="aside">
        {isCutShort
          ? "There may be more: the search was cut short."
          : all.length > 1
            ? "Each fits the whole program, and none is a special case of another."
            : "Any other typing that fits the whole program is a special case of this one."}
      </p>
    </>
  );
}
