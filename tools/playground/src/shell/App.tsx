// The page: it keeps the program, its overview and the views in step.

import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

import type { Method, Program } from "../compiler/protocol";
import { answerOf, useInquiry } from "../compiler/useInquiry";
import { writeLink } from "../document/link";
import { contentOf, type Opened, useDocument } from "../document/useDocument";
import type { SourceEditor } from "../editor/SourceEditor";
import { viewNamed } from "../views/names";
import { Views } from "../views/Views";
import { Header } from "./Header";
import { SourcePane } from "./SourcePane";
import { Split } from "./Split";
import { type Workspace, WorkspaceContext } from "./workspace";

interface Tools {
  editor: SourceEditor;
  compilers: Workspace["compilers"];
}

export function App({ first, ...tools }: Tools & { first: Opened }) {
  const { current, program, isUnsaved, change, returnToDraft, replaceDraft } = useDocument(first);
  const { origin, complaint } = current;
  return (
    <Bench key={current.id} {...tools} opened={current} program={program} change={change}>
      {complaint && program === current.program && (
        <p class="banner warning" role="alert">
          {complaint}
        </p>
      )}
      {isUnsaved && origin === "draft" && (
        <p class="banner warning" role="alert">
          This browser won't store your draft. To keep it, share it and save the link.
        </p>
      )}
      {origin !== "draft" && (
        <div class="banner toolbar">
          <span>
            <strong>{origin === "link" ? "A shared program." : `Example: ${origin.title}.`}</strong>{" "}
            Your edits are kept in the address.
          </span>
          <button onClick={returnToDraft}>Back to my draft</button>
          <button
            onClick={() => {
              if (confirm("Replace your draft with this program?")) replaceDraft();
            }}
          >
            Make it my draft
          </button>
        </div>
      )}
    </Bench>
  );
}

interface BenchProps extends Tools {
  opened: Opened;
  program: Program;
  change: (program: Program) => void;
  /** The banners. */
  children: preact.ComponentChildren;
}

/** All that starts afresh when another program is opened. */
function Bench({ editor, compilers, opened, program, change, children }: BenchProps) {
  const [view, setView] = useState(viewNamed(opened.view));
  const [chosen, chooseMethod] = useState(opened.method);
  const inquiry = useInquiry(compilers.editing, program, { ask: "overview" });
  const overview = answerOf(inquiry);
  const analysed = inquiry.state === "done" ? program : null;
  const methods = overview?.methods ?? [];
  const method = methods.find(({ name }) => name === chosen) ?? firstOfInterest(methods);
  const isMethodChosen = method?.name === chosen;

  useLayoutEffect(() => {
    editor.open(opened.program.source);
  }, [editor, opened]);

  useEffect(() => {
    if (isMethodChosen) editor.follow(method.nameRange);
  }, [editor, isMethodChosen, method]);

  const hovering = useRef<AbortController | null>(null);
  const panel = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    editor.listen({
      edited(source) {
        hovering.current?.abort();
        change({ ...program, source });
      },
      cursorMoved(at) {
        const here = methods.find(({ range }) => range.from <= at && at <= range.to);
        if (here) chooseMethod(here.name);
      },
      askedWhy(name) {
        if (name) chooseMethod(name);
        setView("types");
        panel.current?.focus();
      },
      async candidates(source, at, signal) {
        const query = { ask: "candidates", at } as const;
        const reply = await compilers.editing.ask({ ...program, source }, query, signal);
        return "answer" in reply ? reply.answer : [];
      },
      async hover(at) {
        if (!analysed || !overview) return null;
        hovering.current?.abort();
        const { signal } = (hovering.current = new AbortController());
        const reply = await compilers.editing.ask(analysed, { ask: "hover", at }, signal);
        return "answer" in reply ? reply.answer : null;
      },
    });
  });

  const share = () =>
    writeLink({
      content: contentOf(opened, program),
      strict: program.strict,
      view,
      method: chosen,
    });
  return (
    <WorkspaceContext.Provider
      value={{ editor, compilers, analysed, overview, method, isMethodChosen, chooseMethod }}
    >
      <Header share={share} />
      {children}
      <Split>
        <SourcePane inquiry={inquiry} program={program} change={change} />
        <Views view={view} setView={setView} panel={panel} />
      </Split>
    </WorkspaceContext.Provider>
  );
}

function firstOfInterest(methods: Method[]): Method | null {
  return methods.find(({ isWritten }) => !isWritten) ?? methods[0] ?? null;
}
