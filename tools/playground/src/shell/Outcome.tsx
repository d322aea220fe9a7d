// How an inquiry stands: at work, stopped, refused or answered.

import type { ComponentChildren } from "preact";

import type { Inquiry } from "../compiler/useInquiry";
import { Problems } from "./Problems";
import { useWorkspace } from "./workspace";

/** The button that stops work in progress, or starts it again. Quick work never shows it. */
export function Progress({ inquiry, doing }: { inquiry: Inquiry<unknown>; doing: string }) {
  const { state, stop, resume } = inquiry;
  if (state !== "working" && state !== "stopped") return null;
  const isWorking = state === "working";
  return (
    <div class={`progress ${state}`} role="status">
      <span>{isWorking ? `${doing}…` : "Stopped."}</span>
      <button onClick={isWorking ? stop : resume}>{isWorking ? "Stop" : "Start again"}</button>
    </div>
  );
}

interface Props<Answer> {
  inquiry: Inquiry<Answer>;
  doing: string;
  children: (answer: Answer) => ComponentChildren;
}

/** The last answer stays, faded, until the next one comes, so that typing makes nothing jump. */
export function Outcome<Answer>({ inquiry, doing, children }: Props<Answer>) {
  const { state, reply } = inquiry;
  const { overview } = useWorkspace();
  const isRejected = state === "idle" && overview?.isAccepted === false;
  return (
    <div class="outcome" data-state={state}>
      <Progress inquiry={inquiry} doing={doing} />
      {isRejected && (
        <p class="empty">
          This needs a program without errors.{reply && " Below is the last one that had none."}
        </p>
      )}
      {reply && (
        <div class="answer">
          {"answer" in reply ? children(reply.answer) : <Problems problems={reply.problems} />}
        </div>
      )}
    </div>
  );
}
