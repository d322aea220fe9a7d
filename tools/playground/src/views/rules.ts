// What each rule says, in a sentence.

const REDUCTION: Record<string, string> = {
  FIELD: "A field of a new object is the argument that it was made with.",
  INVK: "A call becomes the method's body, with the receiver for `this` and the arguments for the parameters.",
  CAST: "A cast to a supertype of the object's own type goes away.",
  COND: "A conditional becomes the branch that its condition chooses.",
  STATIC: "A static call becomes the method's body, with the arguments for the parameters.",
  LAMBDA: "A call of a lambda's method becomes its body, with the arguments for the parameters.",
  OP: "An operator computes its result in one step.",
  TEST: "`instanceof` says whether the object's class is below the one that it names.",
  LET: "A local's value takes its place in all that follows.",
  SKIP: "A statement that ends without `return` gives way to the next.",
  RETURN: "A statement that returns or throws ends the method, and what follows it is dropped.",
  NATIVE: "A native method computes its result in one step.",
};

/** FJ's `R-INVK` and FGJ's `GR-INVK` differ only in what they do with types. */
export function reductionRule(name: string): string {
  return REDUCTION[name.replace(/^G?R-/, "")] ?? "";
}

const UNIFY: Record<string, string> = {
  erase: "A variable equals itself, so `a ≐ a` goes.",
  swap: "An equation gets its variable on the left.",
  reduce: "Two types of one class are equal if their arguments are.",
  adapt: "A class is below another if, seen as that class, it has the same arguments.",
  match: "Of two upper bounds of a variable, the subclass must be below the other.",
  equals: "Variables in a cycle of `⋖` are all equal.",
  adopt: "A variable takes on the upper bound of a variable above it.",
  subst: "An equation `a ≐ T` puts `T` for `a` everywhere else.",
  expandLB: "A variable above a class is one of its supertypes. Each is a branch.",
  "sub-elim": "Nothing else is known of `a ⋖ b`, so the two are merged.",
  param: "Only a type parameter itself is below it. The paper lacks this rule.",
  resume: "A substitution that waited for a variable is carried out. The paper lacks this rule.",
  witness: "A variable that will be no type parameter gets a value. The paper lacks this rule.",
  fails: "These constraints have no solution, so Unify goes back to its last choice.",
};

export function unifyRule(name: string): string {
  return UNIFY[name] ?? "";
}
