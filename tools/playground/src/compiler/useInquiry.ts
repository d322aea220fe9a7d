// Keeps a component supplied with the reply to a query, and cancels what is out of date.

import { useLayoutEffect, useMemo, useState } from "preact/hooks";

import type { Compiler } from "./client";
import type { AnswerTo, Program, Query, Reply } from "./protocol";

export interface Inquiry<Answer> {
  /** `idle` while there is no program to ask about. */
  state: "idle" | "working" | "stopped" | "done";
  /** The latest reply. Unless the state is `done`, it is to an earlier request. */
  reply: Reply<Answer> | null;
  stop: () => void;
  resume: () => void;
}

export function useInquiry<Q extends Query>(
  compiler: Compiler,
  program: Program | null,
  query: Q,
): Inquiry<AnswerTo<Q>> {
  // A query is written afresh at each rendering, so it is compared by its text.
  const text = JSON.stringify(query);
  const request = useMemo(
    () => program && { program, query: JSON.parse(text) as Q },
    [program, text],
  );
  const [latest, setLatest] = useState<{ to: object; reply: Reply<AnswerTo<Q>> } | null>(null);
  const [stopped, setStopped] = useState<object | null>(null);

  // A plain effect would wait for the next frame before it asked.
  useLayoutEffect(() => {
    if (!request || request === stopped) return;
    const controller = new AbortController();
    void compiler.ask(request.program, request.query, controller.signal).then((reply) => {
      setLatest({ to: request, reply });
    });
    return () => {
      controller.abort();
    };
  }, [compiler, request, stopped]);

  const pending = request === stopped ? "stopped" : "working";
  return {
    state: !request ? "idle" : latest?.to === request ? "done" : pending,
    reply: latest?.reply ?? null,
    stop: () => {
      setStopped(request);
    },
    resume: () => {
      setStopped(null);
    },
  };
}

export function answerOf<Answer>({ reply }: Inquiry<Answer>): Answer | null {
  return reply && "answer" in reply ? reply.answer : null;
}
