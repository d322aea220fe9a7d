// The gallery. Its programs are files of the test suite, so they stay true.

import matchAdoptEquals from "testsuite/cases/explain/match_adopt_equals.fgj";
import naturals from "testsuite/cases/objects/naturals.fgj";
import visitor from "testsuite/cases/objects/visitor.fgj";
import boxMap from "testsuite/cases/paper/box_map.fgj";
import eqPair from "testsuite/cases/paper/eq_pair.fgj";
import functionUnannotated from "testsuite/cases/paper/function_unannotated.fgj";
import global from "testsuite/cases/paper/global.fgj";
import multPair from "testsuite/cases/paper/mult_pair.fgj";
import overrideNarrowsSubclass from "testsuite/cases/paper/override_narrows_subclass.fgj";
import overrideNarrowsSuperclass from "testsuite/cases/paper/override_narrows_superclass.fgj";
import pair from "testsuite/cases/paper/pair.fgj";
import recursionAcrossClasses from "testsuite/cases/paper/recursion_across_classes.fgj";
import recursionAnnotated from "testsuite/cases/paper/recursion_annotated.fgj";
import recursionInOneClass from "testsuite/cases/paper/recursion_in_one_class.fgj";
import recursionRestricts from "testsuite/cases/paper/recursion_restricts.fgj";
import recursionThroughObject from "testsuite/cases/paper/recursion_through_object.fgj";
import sat from "testsuite/cases/paper/sat.fgj";
import splitClass from "testsuite/cases/paper/split_class.fgj";
import unsat from "testsuite/cases/paper/unsat.fgj";
import useGlobal from "testsuite/cases/paper/use_global.fgj";
import grRules from "testsuite/cases/reduction/gr_rules.fgj";
import rCastFails from "testsuite/cases/reduction/r_cast_fails.fgj";
import cycleOnlyByName from "testsuite/cases/traps/cycle_only_by_name.fgj";
import fBound from "testsuite/cases/traps/f_bound.fgj";
import joinDemandedByCaller from "testsuite/cases/traps/join_demanded_by_caller.fgj";
import ownClassAtOtherArguments from "testsuite/cases/traps/own_class_at_other_arguments.fgj";
import twoLowerBounds from "testsuite/cases/traps/two_lower_bounds.fgj";
import unconstrainedFBoundedArgument from "testsuite/cases/traps/unconstrained_f_bounded_argument.fgj";
import primes from "testsuite/examples/primes.fgj";
import queens from "testsuite/examples/queens.fgj";
import algebras from "testsuite/unannotated/algebras.java";
import collections from "testsuite/unannotated/collections.java";
import geometry from "testsuite/unannotated/geometry.java";
import interpreter from "testsuite/unannotated/interpreter.java";
import mixins from "testsuite/unannotated/mixins.java";
import parsers from "testsuite/unannotated/parsers.java";

import type { ViewName } from "../views/names";

export interface Example {
  /** What links call it, so it never changes. */
  name: string;
  source: string;
  /** The view that shows its point best. */
  view: ViewName;
  title: string;
  blurb: string;
}

function example(
  name: string,
  file: string,
  view: ViewName,
  title: string,
  blurb: string,
): Example {
  // Lines that start with `//@` are for the test runner.
  const source = file.replace(/\r\n/g, "\n").replace(/^\/\/@.*\n/gm, "");
  return { name, source, view, title, blurb };
}

/** A Java file has no main expression. */
const runnable = (file: string) => `${file}\nMain.result()\n`;

export const GALLERY: { title: string; examples: Example[] }[] = [
  {
    title: "From the paper",
    examples: [
      example("pair", pair, "types", "Pair", "Signatures come out as generic as they can be."),
      example(
        "eq-pair",
        eqPair,
        "types",
        "Comparing a pair",
        "The two components must fit one another.",
      ),
      example(
        "mult-pair",
        multPair,
        "types",
        "Multiplying a pair",
        "One typing for each class that has `mult`.",
      ),
      example(
        "override-narrows-subclass",
        overrideNarrowsSubclass,
        "types",
        "An override",
        "It takes the parameter type that it inherits.",
      ),
      example("box-map", boxMap, "derivation", "Box and map", "Inheritance meets generics."),
      example(
        "function-unannotated",
        functionUnannotated,
        "types",
        "A body that only loops",
        "It says nothing about its types.",
      ),
      example(
        "global",
        global,
        "types",
        "No principal type",
        "Two typings, and neither covers the other.",
      ),
      example(
        "use-global",
        useGlobal,
        "algorithm",
        "A use decides",
        "A later class narrows the method to one of them.",
      ),
      example(
        "recursion-restricts",
        recursionRestricts,
        "types",
        "Monomorphic recursion",
        "The recursive call makes two types one.",
      ),
      example(
        "recursion-annotated",
        recursionAnnotated,
        "derivation",
        "Polymorphic recursion",
        "It is fine once the signature is written.",
      ),
      example(
        "recursion-in-one-class",
        recursionInOneClass,
        "algorithm",
        "Mutual recursion",
        "Two methods are inferred as one group.",
      ),
      example(
        "split-class",
        splitClass,
        "types",
        "Splitting a class",
        "`id` is generalised before its own class uses it.",
      ),
      example(
        "sat",
        sat,
        "types",
        "Inference is NP-hard",
        "The typings are the models of a formula.",
      ),
      example(
        "unsat",
        unsat,
        "types",
        "No model, no typing",
        "The formula is a contradiction, so this is rejected.",
      ),
    ],
  },
  {
    title: "Where its algorithm goes wrong",
    examples: [
      example(
        "join-demanded-by-caller",
        joinDemandedByCaller,
        "algorithm",
        "A lost typing",
        "Step 5 merges two variables that a caller needs apart.",
      ),
      example(
        "own-class-at-other-arguments",
        ownClassAtOtherArguments,
        "types",
        "A substitution too soon",
        "Applied to a variable it does nothing, which is unsound.",
      ),
      example(
        "override-narrows-superclass",
        overrideNarrowsSuperclass,
        "algorithm",
        "The override decides",
        "FJType fixes the superclass's signature too early.",
      ),
      example(
        "recursion-across-classes",
        recursionAcrossClasses,
        "types",
        "Classes in a cycle",
        "Ordinary code, which `--strict` rejects.",
      ),
      example(
        "cycle-only-by-name",
        cycleOnlyByName,
        "types",
        "A cycle only by name",
        "It is no recursion, and must not cost polymorphism.",
      ),
      example(
        "f-bound",
        fBound,
        "types",
        "An F-bound",
        "`x ⋖ Ord<x>` is a bound, and no failed occurs check.",
      ),
      example(
        "recursion-through-object",
        recursionThroughObject,
        "types",
        "A typing through Object",
        "The paper says that there is none.",
      ),
      example(
        "two-lower-bounds",
        twoLowerBounds,
        "algorithm",
        "Two lower bounds",
        "expandLB is written for one.",
      ),
      example(
        "unconstrained-f-bounded-argument",
        unconstrainedFBoundedArgument,
        "completion",
        "A variable outside the signature",
        "It needs a value, and `Object` won't do.",
      ),
      example(
        "match-adopt-equals",
        matchAdoptEquals,
        "algorithm",
        "(adopt) and (match)",
        "Applied exhaustively, they undo each other for ever.",
      ),
    ],
  },
  {
    title: "Running and erasing",
    examples: [
      example(
        "gr-rules",
        grRules,
        "run",
        "Two semantics",
        "Types are passed on, or casts stand in for them.",
      ),
      example("r-cast-fails", rCastFails, "run", "A cast that fails", "The term gets stuck."),
      example("naturals", naturals, "run", "Peano's numbers", "Recursion through overrides."),
      example(
        "visitor",
        visitor,
        "erasure",
        "A visitor",
        "A generic `accept`, and what erasure makes of it.",
      ),
      example("primes", primes, "run", "A lazy stream", "The sieve, with the standard library."),
      example("queens", queens, "run", "Eight queens", "A search that finds all 92 solutions."),
    ],
  },
  {
    title: "Java with lambdas",
    examples: [
      example(
        "algebras",
        runnable(algebras),
        "types",
        "Object algebras",
        "A language that grows by extending interfaces.",
      ),
      example(
        "collections",
        runnable(collections),
        "completion",
        "Collections",
        "Lists and options with `map`, `flatMap` and `fold`.",
      ),
      example(
        "geometry",
        runnable(geometry),
        "lowered",
        "Geometry",
        "An F-bounded interface, and constructors that compute.",
      ),
      example(
        "interpreter",
        runnable(interpreter),
        "run",
        "An interpreter",
        "Two visitors over a language with closures.",
      ),
      example(
        "mixins",
        runnable(mixins),
        "types",
        "Mixins",
        "Goods that play several roles at once.",
      ),
      example(
        "parsers",
        runnable(parsers),
        "types",
        "Parser combinators",
        "A calculator made of lambdas.",
      ),
    ],
  },
];

export function exampleNamed(name: string): Example {
  const found = GALLERY.flatMap((shelf) => shelf.examples).find((known) => known.name === name);
  if (!found) throw new Error("This link names an example that the gallery does not have.");
  return found;
}

/** The draft of a first visit. */
export const WELCOME = exampleNamed("pair");
