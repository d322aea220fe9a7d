// The grammar, run by the engine that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { OnigScanner, OnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, Registry, parseRawGrammar } from "vscode-textmate";

const GRAMMAR = "syntaxes/fgj.tmLanguage.json";

const engine = loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const grammar = new Registry({
  onigLib: engine.then(() => ({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  })),
  loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(GRAMMAR, "utf8"), GRAMMAR)),
}).loadGrammar("source.fgj");

interface Token {
  text: string;
  /** The innermost one. */
  scope: string;
}

async function tokens(text: string): Promise<Token[]> {
  const loaded = await grammar;
  assert.ok(loaded);
  let state = INITIAL;
  return text.split("\n").flatMap((line) => {
    const result = loaded.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex),
      scope: scopes.at(-1) ?? "",
    }));
  });
}

/** `wanted` has, for the start of a scope, all the tokens that get it. */
function highlights(name: string, text: string, wanted: Record<string, string>): void {
  void test(name, async () => {
    const all = await tokens(text);
    const having = (start: string) => all.filter(({ scope }) => scope.startsWith(start));
    const found = Object.keys(wanted).map((start) => [
      start,
      having(start)
        .map((t) => t.text)
        .join(" "),
    ]);
    assert.deepEqual(Object.fromEntries(found), wanted);
  });
}

highlights(
  "the calculus",
  "class Pair<X> extends Object { X fst; größe(x$) { return new Pair(this.fst.m<X>(x$)); } }",
  {
    storage: "class extends",
    keyword: "return new",
    "entity.name.type": "Pair X Object X Pair X",
    "entity.name.function": "größe m",
    variable: "fst x$ this fst x$",
  },
);

highlights(
  "Java's forms",
  `import std.*; interface I { @Override default int m(x) {
     var f = y -> y >= 1.5e3; if (x instanceof I && true) throw new E(); else return 42; } }`,
  {
    storage: "interface @Override default int var ->",
    keyword: "import * = >= if instanceof && throw new else return",
    constant: "1.5e3 true 42",
  },
);

highlights(
  "a word of Java is a name where the calculus uses it as one",
  "class static { m(if, var, default) { return if.else(var.final).classy; } }",
  { storage: "class", keyword: "return", "entity.name": "static m else" },
);

highlights(
  "comments and strings hide what is in them",
  '/* new\nA */ "a\\"//b" // "class\n"open\nthis',
  {
    comment: '/*  new A  */ // "class',
    string: '" a //b " " open',
    "constant.character": '\\"',
    variable: "this",
    keyword: "",
  },
);

void test("every word of the library has a scope", async () => {
  const folder = "../../stdlib/completed";
  const texts = readdirSync(folder).map((name) => readFileSync(`${folder}/${name}`, "utf8"));
  assert.notEqual(texts.length, 0);
  const all = await tokens(texts.join("\n"));
  assert.deepEqual(
    all.filter(({ text, scope }) => scope === "source.fgj" && /\w/.test(text)),
    [],
  );
});
