// Each example of the gallery gives what the command line gives.

import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import type { Locator } from "@playwright/test";

import { FGJ } from "./support/environment";
import { expect, type Playground, test } from "./support/playground";

/** The command, on a file that is named as the page names its program. */
function commandIn(directory: string) {
  return (...args: string[]) => {
    const run = spawnSync(FGJ, [...args, "program.fgj"], { cwd: directory, encoding: "utf8" });
    if (run.error) throw run.error;
    return run;
  };
}

type Command = ReturnType<typeof commandIn>;

const headlines = (stderr: string) =>
  Array.from(
    stderr.matchAll(/^\w+\[(\w+)\]: (.*)/gm),
    ([, code = "", message = ""]) => `${message.replaceAll("`", "")} Explain ${code}`,
  );

async function shownHeadlines(within: Locator): Promise<string[]> {
  const messages = await within.locator(".problem .message").allTextContents();
  return messages.map((message) => message.replace(/^[^:]*: /, "").replaceAll("`", ""));
}

test("each example gives what the command line gives", async ({ playground, page }, info) => {
  test.setTimeout(600_000);
  await playground.open();
  await playground.button("Examples").click();
  const links = await page.getByRole("link").all();
  const fragments = await Promise.all(links.map((link) => link.getAttribute("href")));
  expect(fragments.length).toBeGreaterThanOrEqual(30);
  await playground.button("Close").click();

  for (const fragment of fragments) {
    await test.step(String(fragment), async () => {
      await playground.visit(`${String(fragment)}&view=types`);
      const directory = info.outputPath(String(fragment).replace("#example=", ""));
      mkdirSync(directory, { recursive: true });
      writeFileSync(join(directory, "program.fgj"), await playground.text());
      await compare(playground, commandIn(directory), directory);
    });
  }
});

async function compare(playground: Playground, fgj: Command, directory: string) {
  const { panel, page } = playground;
  const inferred = fgj("infer", "--signatures");
  expect(await shownHeadlines(playground.source)).toEqual(headlines(inferred.stderr));
  if (inferred.status !== 0) {
    await expect(playground.verdict).toContainText("error");
    return;
  }
  const signatures = await panel.locator(".signature").allTextContents();
  expect(signatures.map((line) => `${line.replace(/written$/, "")}\n`).join("")).toBe(
    inferred.stdout,
  );

  const output = () => panel.locator(".output").textContent();
  const commands = { Lowered: "lower", Erasure: "erase", Completion: "infer" };
  for (const [view, command] of Object.entries(commands)) {
    await playground.show(view);
    expect(await output(), view).toBe(fgj(command).stdout);
  }
  await page.getByLabel("In Java's spellings").check();
  await playground.answered();
  expect(await output()).toBe(fgj("infer", "--java").stdout);

  await playground.show("Java");
  expect(fgj("java", "-o", "java").status).toBe(0);
  const file = await page.getByLabel("File").inputValue();
  expect(await output()).toBe(readFileSync(join(directory, "java", file), "utf8"));

  await playground.show("Run");
  const run = fgj("run");
  const value = page.getByRole("region", { name: "Value" });
  if (run.status === 0) expect(`${String(await output())}\n`).toBe(run.stdout);
  else if (run.status === 3)
    expect(headlines(run.stderr)).toContain((await shownHeadlines(value))[0]);
  else await expect(panel).toContainText("There is nothing to run");
}
