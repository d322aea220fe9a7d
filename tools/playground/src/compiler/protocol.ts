// What the page asks of the compiler, and what it gets. The other side is `wasm/src`.

export interface Program {
  source: string;
  strict: boolean;
}

/** Offsets count UTF-16 code units, as strings and the editor do. */
export interface Range {
  from: number;
  to: number;
}

export interface Edit extends Range {
  insert: string;
}

export interface Label {
  /** Null for a place in the library. */
  range: Range | null;
  /** `3:14`, after the file's name if that is the library's. */
  location: string;
  message: string;
}

export interface Fix {
  message: string;
  edits: Edit[];
}

export interface Problem {
  severity: "warning" | "error" | "failure" | "limit" | "bug";
  /** Null if it is the browser that objects, and not the compiler. */
  code: string | null;
  message: string;
  /** The first is the primary one. */
  labels: Label[];
  notes: string[];
  help: string | null;
  fixes: Fix[];
}

export interface Hint {
  at: number;
  label: string;
  isPadded: boolean;
  /** The method whose signature it is a part of. */
  method: string | null;
}

export interface Method {
  /** `Pair.setfst` */
  name: string;
  nameRange: Range;
  range: Range;
  /** Null if an error leaves it without one. */
  signature: string | null;
  isWritten: boolean;
}

export interface Overview {
  problems: Problem[];
  hints: Hint[];
  methods: Method[];
  isAccepted: boolean;
  hasMain: boolean;
}

export interface Hover {
  range: Range;
  blocks: { isCode: boolean; text: string }[];
}

/** A name that may be written at some place. */
export interface Candidate {
  name: string;
  detail: string;
}

/** Why a parameter, or the result, has its type. */
export interface Reason {
  summary: string;
  /** The places that force the type, or that a preference went by. */
  labels: Label[];
  remarks: string[];
}

export interface Typings {
  /** The inferred one is first. */
  all: { signature: string; edits: Edit[] }[];
  isCutShort: boolean;
}

export type Translation = "completion" | "javaCompletion" | "lowered" | "erasure" | "java";

export interface TextFile {
  name: string;
  text: string;
}

/** A term on the way to a value. Each piece has its middle left out if it is huge. */
export interface Step {
  /** How many steps lead to it. */
  number: number;
  /** `isNew` is on what the step before has made. A value has no redex. */
  pieces: { text: string; isRedex: boolean; isNew: boolean }[];
  /** The rule that rewrites the redex. Null in a value, and in a term that is stuck. */
  rule: string | null;
}

export interface Steps {
  /** The term that was asked for, or the final one if that comes sooner, after a few before it. */
  trail: Step[];
  /** Why the last term takes no step, though it is no value. */
  failure: Problem | null;
}

export interface Derivation {
  /** What `Δ` and `Γ` stand for. */
  environments: string[];
  /** The root is first, and each comes before its premises. */
  inferences: Inference[];
  text: string;
  latex: string;
}

/** One application of a typing rule. */
export interface Inference {
  rule: string;
  judgement: string;
  /** The expression or the method that it is about. A side condition has none. */
  range: Range | null;
  /** Positions among the inferences. */
  premises: number[];
}

// The paper's algorithm. `compiler/paper/src/explain/account.rs` describes each field.

export interface Algorithm {
  groups: Group[];
  fellShortAt: number | null;
  failure: Problem | null;
}

export interface Group {
  name: string;
  run: Run | null;
  shortfall: string | null;
  adopted: string[];
}

export interface Run {
  assumptions: string[];
  constraints: { source: Label; alternatives: { class: string | null; constraints: string }[] }[];
  branches: Branch[];
  branchCount: number;
  ending:
    | ({ kind: "solved" } & Solution)
    | { kind: "noSolution"; furthest: number | null }
    | { kind: "unfinished" };
}

export interface Solution {
  solvedForm: string[];
  generalized: [variable: string, parameter: string][];
  signatures: string[];
}

export interface Branch {
  number: number;
  picks: { source: Label; class: string }[];
  start: string[];
  moves: Move[];
  omitted: number;
}

export interface Move {
  step: number;
  premises: string[];
  action: { name: string } & (
    | { kind: "rule"; conclusion: string }
    | { kind: "subst" }
    | { kind: "choice"; alternatives: string[]; taken: number }
    | { kind: "failure"; reason: string }
  );
  leaving: string[];
  entering: string[];
}

export type Query =
  | { ask: "overview" }
  | { ask: "hover"; at: number }
  | { ask: "candidates"; at: number }
  | { ask: "reasons"; method: string }
  | { ask: "typings"; method: string }
  | { ask: "explanation"; code: string }
  | { ask: "translation"; into: Translation }
  | { ask: "value" }
  | { ask: "steps"; typed: boolean; upTo: number | null }
  | { ask: "derivation"; method: string }
  | { ask: "algorithm"; method: string | null };

interface Answers {
  overview: Overview;
  hover: Hover | null;
  candidates: Candidate[];
  reasons: Reason[];
  typings: Typings;
  explanation: string | null;
  translation: TextFile[];
  value: string;
  steps: Steps;
  derivation: Derivation;
  algorithm: Algorithm;
}

export type AnswerTo<Q extends Query> = Answers[Q["ask"]];

export interface Request {
  program: Program;
  query: Query;
}

export type Reply<Answer = unknown> = { answer: Answer } | { problems: Problem[] };

/** The reply to a request that the compiler never finished. */
export function mishap(severity: "limit" | "bug", message: string, help: string): Reply<never> {
  return { problems: [{ severity, code: null, message, labels: [], notes: [], help, fixes: [] }] };
}
