// Work that does not end, or that the browser has no room for.

import { address, expect, linkTo, test } from "./support/playground";

const ENDLESS = `class Loop { tick() { return this.tock(); } tock() { return this.tick(); } }
new Loop().tick()`;

/**
 * Has a typing if `holes + 1` pigeons fit into that many holes, which takes any clause learner
 * exponentially long to refute. Each truth value is a type, as in the paper's proof of NP-hardness.
 */
function pigeonhole(holes: number): string {
  const range = (count: number) => Array.from({ length: count }, (_, index) => index);
  const sits = (pigeon: number, hole: number) => `p${String(pigeon)}h${String(hole)}`;
  const parameters = range(holes + 1).flatMap((p) => range(holes).map((h) => sits(p, h)));
  const nand = (a: string, b: string) => {
    const gate = `g${String(parameters.length)}`;
    parameters.push(gate);
    return `${gate}.nand(${a}, ${b})`;
  };
  const clauses = range(holes + 1).flatMap((p) => [
    range(holes)
      .map((h) => sits(p, h))
      .reduce((a, b) => nand(nand(a, "new True()"), nand(b, b))),
    ...range(p).flatMap((q) => range(holes).map((h) => nand(sits(p, h), sits(q, h)))),
  ]);
  return `class True { and(True other) { return this; } }
class False { }
class Nand1 { False nand(True a, True b) { return new False(); } }
class Nand2 { True nand(False a, True b) { return new True(); } }
class Nand3 { True nand(True a, False b) { return new True(); } }
class Nand4 { True nand(False a, False b) { return new True(); } }
class All { ${clauses.map((_, index) => `True c${String(index)};`).join(" ")} }
class Pigeons { fit(${parameters.join(", ")}) { return new All(\n${clauses.join(",\n")}); } }`;
}

test("an endless run can be stopped, and holds nothing else up", async ({ playground, page }) => {
  await playground.open(`${linkTo(ENDLESS)}&view=run`);
  const value = page.getByRole("region", { name: "Value" });
  await expect(value.getByText("Running…")).toBeVisible();
  await playground.button("Step").click();
  await expect(page.locator(".position")).toHaveText("1 step");

  const workers = page.workers().length;
  await value.getByRole("button", { name: "Stop" }).click();
  await expect(value).toContainText("Stopped.");
  await expect.poll(() => page.workers().length).toBe(workers - 1);
  expect(await playground.text()).toBe(ENDLESS);
});

test("an edit cancels an endless run", async ({ playground, page }) => {
  await playground.open(`${linkTo(ENDLESS)}&view=run`);
  await expect(page.getByText("Running…")).toBeVisible();
  await playground.paste(ENDLESS.replace("this.tock()", "this"));
  await expect(page.locator(".value")).toHaveText("new Loop()");
});

test("a hard search can be stopped, and an edit cancels it", async ({ playground, page }) => {
  await page.goto(address(linkTo(pigeonhole(12))));
  await playground.button("Stop").click();
  await expect(playground.source).toContainText("Stopped.");
  await playground.button("Start again").click();
  await expect(playground.button("Stop")).toBeVisible();
  await playground.paste("class A { me() { return this; } }");
  await expect(playground.panel).toContainText("A.me: () -> A");
});

test("a stack overflow is a limit, and the page goes on", async ({ playground }) => {
  const deep = `class A { A a; }\nclass B { m(x) { return x${".a".repeat(100_000)}; } }`;
  await playground.open(linkTo(deep));
  await expect(playground.problems).toContainText(
    "Limit reached: the browser's stack has overflowed",
  );
  await expect(playground.verdict).toHaveText("No verdict");
  expect(await playground.text()).toBe(deep);
  await playground.paste("class A { }");
  await expect(playground.verdict).toHaveText("Well typed");
});

test("recursion without end reaches the compiler's own limit", async ({ playground, page }) => {
  const program = "class S { Object p; grow() { return new S(this.grow()); } }\n";
  await playground.open(`${linkTo(`${program}new S(new Object()).grow()`)}&view=run`);
  await expect(page.getByRole("region", { name: "Value" })).toContainText(
    /Limit reached.*Explain L/,
  );
});

test("a compiler that does not load gets a message", async ({ playground, page }) => {
  await page.route("**/fgj.wasm", (route) => route.fulfill({ status: 404 }));
  await playground.open();
  await expect(playground.problems).toContainText("the server answered 404 for fgj.wasm");
  await expect(playground.editor).toContainText("class Pair");
});
