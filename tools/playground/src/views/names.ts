// The views, by the names that links give them.

export const VIEW_TITLES = {
  types: "Types",
  derivation: "Derivation",
  algorithm: "Algorithm",
  run: "Run",
  completion: "Completion",
  lowered: "Lowered",
  erasure: "Erasure",
  java: "Java",
};

export type ViewName = keyof typeof VIEW_TITLES;

export const VIEW_NAMES = Object.keys(VIEW_TITLES) as ViewName[];

export function viewNamed(name: string | null): ViewName {
  return VIEW_NAMES.find((known) => known === name) ?? "types";
}
