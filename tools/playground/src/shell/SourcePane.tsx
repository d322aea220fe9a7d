// The editor, with the verdict and the problems below it.

import { useLayoutEffect, useRef } from "preact/hooks";

import type { Overview, Problem, Program } from "../compiler/protocol";
import type { Inquiry } from "../compiler/useInquiry";
import { useSetting } from "../document/storage";
import { Menu, Switch } from "./Controls";
import { Progress } from "./Outcome";
import { Problems } from "./Problems";
import { counted } from "./Text";
import { useWorkspace } from "./workspace";

interface Props {
  inquiry: Inquiry<Overview>;
  program: Program;
  change: (program: Program) => void;
}

export function SourcePane({ inquiry, program, change }: Props) {
  const { editor, analysed, overview } = useWorkspace();
  const { value: shown, set: setShown } = useSetting("hints", "all");
  const { reply, state } = inquiry;
  const problems = reply && ("answer" in reply ? reply.answer.problems : reply.problems);

  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => frame.current?.append(editor.element), [editor]);
  useLayoutEffect(() => {
    if (state === "stopped") editor.annotate(program.source, [], []);
    if (!analysed) return;
    const hints = overview?.hints.filter(
      (hint) => shown === "all" || (shown === "signatures" && hint.method),
    );
    editor.annotate(analysed.source, hints ?? [], overview?.problems ?? []);
  }, [editor, state, program, analysed, overview, shown]);

  const { tone, words } = verdict(problems);
  return (
    <section class="source" aria-label="Source" data-state={state}>
      <div class="editor" ref={frame} />
      <div class="status toolbar">
        <div class="standing">
          <span class={`verdict ${tone}`} role="status">
            {words}
          </span>
          <Progress inquiry={inquiry} doing={reply ? "Inferring" : "Starting"} />
        </div>
        <Menu
          label="Hints"
          value={shown}
          set={setShown}
          options={[
            ["all", "All"],
            ["signatures", "Signatures"],
            ["none", "None"],
          ]}
        />
        <Switch
          isOn={program.strict}
          set={(strict) => change({ ...program, strict })}
          title="Reject what the paper's rules reject"
        >
          <code>--strict</code>
        </Switch>
      </div>
      {problems && problems.length > 0 && state !== "stopped" && <Problems problems={problems} />}
    </section>
  );
}

/** A limit says nothing about the program's types, so it is never counted as an error. */
function verdict(problems: Problem[] | null): { tone: string; words: string } {
  if (!problems) return { tone: "", words: "" };
  const count = (severity: Problem["severity"]) =>
    problems.filter((problem) => problem.severity === severity).length;
  if (count("error") > 0) return { tone: "error", words: counted(count("error"), "error") };
  if (count("warning") < problems.length) return { tone: "limit", words: "No verdict" };
  if (problems.length === 0) return { tone: "accepted", words: "Well typed" };
  return { tone: "warning", words: `Well typed, with ${counted(problems.length, "warning")}` };
}
