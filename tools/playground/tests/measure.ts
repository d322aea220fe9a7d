// Prints the site's size, and how long types take to appear in a program of 150 lines.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import type { Page } from "@playwright/test";

import { FGJ, REPOSITORY, SITE } from "./support/environment";
import { address, expect, linkTo, Playground, test } from "./support/playground";

const PROGRAM = join(REPOSITORY, "testsuite/programs/lists.fgj");
const [LOADS, EDITS] = [9, 41];

/** When the last key went down, and when each new set of hints was on the screen. */
interface Times {
  key: number;
  hints: number[];
}

function watch() {
  const times: Times = { key: 0, hints: [] };
  Object.assign(window, { times });
  addEventListener("keydown", ({ timeStamp }) => (times.key = timeStamp), { capture: true });
  let shown = "";
  new MutationObserver(() => {
    const hints = Array.from(document.querySelectorAll(".hint"), (hint) => hint.textContent).join();
    if (hints === shown) return;
    shown = hints;
    // A task that is queued during a frame runs once the frame is drawn.
    requestAnimationFrame(() => setTimeout(() => times.hints.push(performance.now())));
  }).observe(document, { childList: true, subtree: true });
}

/** Waits for the next hints, and gives the time to them from the last key, or else from loading. */
async function wait(page: Page): Promise<number> {
  return page.evaluate(async () => {
    const { times } = window as unknown as { times: Times };
    while (times.hints.length === 0) await new Promise((resolve) => setTimeout(resolve, 100));
    return (times.hints.splice(0)[0] ?? NaN) - times.key;
  });
}

function report(what: string, times: number[]) {
  const sorted = times.toSorted((a, b) => a - b).map((time) => time.toFixed(0));
  const [least, median, most] = [sorted[0], sorted[times.length >> 1], sorted.at(-1)].map(String);
  console.log(`${what}: median ${String(median)} ms, from ${String(least)} to ${String(most)}`);
}

test("size and speed", async ({ browser }) => {
  test.setTimeout(600_000);
  const sizes = readdirSync(SITE).map((name) => gzipSync(readFileSync(join(SITE, name))).length);
  console.log(`Site, with gzip: ${(sizes.reduce((sum, size) => sum + size) / 1000).toFixed(0)} kB`);

  const stripped = spawnSync(FGJ, ["strip", "--keep-abstract", PROGRAM], { encoding: "utf8" });
  expect(stripped.status).toBe(0);
  // Each key changes the number of parameters that this method has, and so its hints.
  const source = `class Edited { m(a,\n//b,\nc) { return this; } } ${stripped.stdout}`;
  console.log(`Program: ${String(source.trimEnd().split("\n").length)} lines`);

  const [loads, edits]: [number[], number[]] = [[], []];
  for (let load = 1; load <= LOADS; load++) {
    // A page of the browser's own has an empty cache.
    const page = await browser.newPage();
    await page.addInitScript(watch);
    await page.goto(address(linkTo(source)));
    loads.push(await wait(page));
    if (load === LOADS) {
      const playground = new Playground(page);
      await playground.editor.press("ArrowDown");
      for (let edit = 0; edit < EDITS; edit++) {
        await page.keyboard.press("ControlOrMeta+/");
        edits.push(await wait(page));
        await expect(playground.verdict).toContainText("Well typed");
      }
    }
    await page.close();
  }
  report("From loading to the first types", loads);
  report("From an edit to its types", edits);
});
