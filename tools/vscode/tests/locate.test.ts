// Where the program is looked for.

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";

import { advice, locate } from "../src/locate";

const home = mkdtempSync(path.join(tmpdir(), "fgj-"));
after(() => {
  rmSync(home, { recursive: true });
});

function install(directory: string, mode: number): string {
  const file = path.join(home, directory, "fgj");
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, "", { mode });
  return file;
}

const onPath = install("bin", 0o755);
const inCargo = install(".cargo/bin", 0o755);
const built = install("work/target", 0o755);
const text = install("text", 0o644);

function find(setting: string, ...directories: string[]): string | undefined {
  const environment = { PATH: directories.join(path.delimiter) };
  return locate({ setting, workspace: path.join(home, "work"), home, environment });
}

void test("PATH comes before Cargo's directory", () => {
  assert.equal(find("", path.dirname(text), path.dirname(onPath)), onPath);
  assert.equal(find("", path.dirname(text)), inCargo);
});

void test("a relative entry of PATH is not searched", () => {
  assert.equal(find("", path.relative(".", path.dirname(onPath))), inCargo);
});

void test("the setting may start from the workspace or from home", () => {
  for (const setting of [built, "target/fgj", "~/work/target/fgj"]) {
    assert.equal(find(setting, path.dirname(onPath)), built);
  }
});

void test("without a program there is advice", () => {
  assert.equal(find("lost/fgj", path.dirname(onPath)), undefined);
  assert.match(advice("lost/fgj"), /fgj\.path is "lost\/fgj"/);
  assert.match(advice(""), /cargo install/);
});
