// Stepping through a run, through Unify and through a derivation.

import { expect, linkTo, test } from "./support/playground";

test("the stepper goes forwards and back, and marks the redex", async ({ playground, page }) => {
  const program = "class A { }\nclass Box { A item; get() { return this.item; } }\n";
  await playground.open(`${linkTo(`${program}new Box(new Box(new A()).get())`)}&view=run`);
  const current = page.locator(".trail li").last();
  await expect(page.locator(".value")).toHaveText("new Box(new A())");
  await expect(current.locator("mark")).toHaveText("new Box(new A()).get()");
  await expect(current.locator(".rule")).toHaveText("GR-INVK");

  await playground.button("Step").click();
  await expect(current.locator("mark")).toHaveText("new Box(new A()).item");
  await expect(current.locator("ins")).toHaveText("new Box(new A()).item");
  await expect(current.locator(".rule")).toHaveText("GR-FIELD");

  await page.keyboard.press("End");
  await expect(page.locator(".position")).toHaveText("2 steps, to a value");
  await expect(current.locator(".term")).toHaveText("new Box(new A())");
  await expect(current.locator("mark")).toHaveCount(0);

  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowLeft");
  await page.getByLabel("Semantics").selectOption("erased");
  await expect(current.locator(".rule")).toHaveText("R-FIELD");
});

test("a cast that fails leaves the term stuck", async ({ playground, page }) => {
  await playground.open("#example=r-cast-fails");
  await playground.button("End").click();
  await expect(page.locator(".position")).toContainText("stuck");
  await expect(page.getByRole("region", { name: "Reduction" })).toContainText("The run fails");
});

test("Unify rewrites the set into its solved form", async ({ playground, page }) => {
  await playground.open("#example=pair&view=algorithm&method=Pair.setfst");
  const constraints = page.getByRole("region", { name: "Constraints" });
  await constraints.getByRole("button", { name: /^\S+ this\.snd$/ }).hover();
  await expect
    .poll(async () => (await page.locator(".pointed").allTextContents()).join(""))
    .toBe("this.snd");

  const set = page.locator(".set li");
  const start = await set.allTextContents();
  await expect(set.locator("mark").first()).toBeVisible();
  await playground.button("End").click();
  const solvedForm = await page.locator(".solution p").first().innerText();
  const end = await set.allTextContents();
  expect(end.toSorted()).toEqual(solvedForm.split(/, (?=\w+ [≐⋖])/).toSorted());
  await page.keyboard.press("Home");
  await expect(set).toHaveText(start);
});

test("Unify shows the branches that it gave up", async ({ playground, page }) => {
  await playground.open(
    linkTo(`class Left { Object item; }
class Right { Object item; }
class Util { read() { return new Right(this).item; } }`) + "&view=algorithm",
  );
  await expect(page.locator(".pick")).toContainText("in Right");
  await playground.button("Branch 1: fails").click();
  await expect(page.locator(".pick")).toContainText("in Left");
  await expect(page.locator(".moves li").last()).toContainText("Right ⋖ Left: not a subclass");
});

test("where the paper's algorithm falls short, the view says why", async ({ playground, page }) => {
  await playground.open("#example=override-narrows-superclass");
  await expect(playground.panel).toContainText("FJType fixes a superclass's signature");
  await expect(page.getByRole("button", { pressed: true }).first()).toContainText("B2.m");
  await expect(playground.panel).toContainText("B2.m: (Int) -> Int");
});

test("a derivation folds, and shows its side conditions when asked", async ({
  playground,
  page,
}) => {
  await playground.open("#example=pair&view=derivation&method=Pair.swap");
  const rules = page.locator(".proof .rule");
  await expect(rules).toHaveText([
    "GT-METHOD",
    "GT-NEW",
    "GT-FIELD",
    "GT-VAR",
    "GT-FIELD",
    "GT-VAR",
  ]);
  await playground.button("GT-NEW").click();
  await expect(rules).toHaveText(["GT-METHOD", "GT-NEW"]);
  await page.getByLabel("Side conditions").check();
  await playground.button("Unfold").click();
  await expect(page.locator(".proof")).toContainText("Δ ⊢ Pair<Y, X> ok");
});

test("no view is wider than a phone", async ({ playground, page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await playground.open("#example=box-map");
  for (const tab of await page.getByRole("tab").allTextContents()) {
    await playground.show(tab);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), tab).toBe(360);
  }
});
