// What every view needs of the page.

import { createContext } from "preact";
import { useContext } from "preact/hooks";

import type { Compiler } from "../compiler/client";
import type { Method, Overview, Program, Query } from "../compiler/protocol";
import { useInquiry } from "../compiler/useInquiry";
import type { SourceEditor } from "../editor/SourceEditor";

export interface Workspace {
  editor: SourceEditor;
  /** A worker each, so that an endless run holds up neither the hints nor the stepper. */
  compilers: Record<"editing" | "viewing" | "running", Compiler>;
  /** The program, or null from an edit until its overview is there. */
  analysed: Program | null;
  /** The latest one. */
  overview: Overview | null;
  /** The one that the views are about. */
  method: Method | null;
  /** Whether the user or a link has named it. */
  isMethodChosen: boolean;
  chooseMethod: (name: string) => void;
}

export const WorkspaceContext = createContext<Workspace | null>(null);

export function useWorkspace(): Workspace {
  const workspace = useContext(WorkspaceContext);
  if (!workspace) throw new Error("a view is outside the workspace");
  return workspace;
}

/** Asks about the program whenever it has no errors. */
export function useAccepted<Q extends Query>(query: Q) {
  const { compilers, analysed, overview } = useWorkspace();
  return useInquiry(compilers.viewing, overview?.isAccepted ? analysed : null, query);
}
