// Links, the draft, and the site on its host.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { SITE } from "./support/environment";
import { address, expect, linkTo, Playground, test } from "./support/playground";

const DRAFT = "class Mine { me() { return this; } }";
const SHARED = "// für dich 😀\nclass Theirs { id(x) { return x; } }";

test("a link brings the program, its switch and its view", async ({
  playground,
  page,
  browser,
}) => {
  await playground.open();
  await playground.paste(SHARED);
  await page.getByLabel("--strict").check();
  await playground.show("Erasure");
  const link = await playground.share();

  const other = new Playground(await browser.newPage());
  await other.page.goto(link);
  await expect(other.panel).toContainText("Object id(Object x)");
  await expect(other.page.getByLabel("--strict")).toBeChecked();
  expect(await other.text()).toBe(SHARED);
  await other.page.close();
});

test("the draft survives a reload, a link and an example", async ({ playground, page }) => {
  await playground.open();
  await playground.paste(DRAFT);
  await page.reload();
  expect(await playground.text()).toBe(DRAFT);

  await playground.open(linkTo(SHARED));
  await playground.paste("class Edited { }");
  await expect(page).not.toHaveURL(address(linkTo(SHARED)));
  await page.reload();
  expect(await playground.text()).toBe("class Edited { }");

  await playground.button("Examples").click();
  await page.getByRole("link", { name: "No principal type" }).click();
  await expect(playground.editor).toContainText("class Global");
  await page.goBack();
  await expect(playground.editor).toHaveText("class Edited { }");

  await playground.button("Back to my draft").click();
  expect(await playground.text()).toBe(DRAFT);
});

test("a link replaces the draft only when the user says so", async ({ playground, page }) => {
  await playground.open(linkTo(SHARED));
  page.once("dialog", (dialog) => void dialog.accept());
  await playground.button("Make it my draft").click();
  await playground.open();
  expect(await playground.text()).toBe(SHARED);
});

test("two tabs have one draft", async ({ playground, context }) => {
  await playground.open();
  const other = new Playground(await context.newPage());
  await other.open();
  await other.paste(DRAFT);
  await expect(playground.panel).toContainText("Mine.me");
});

for (const [fault, fragment, words] of [
  ["cut short", linkTo(SHARED).slice(0, -4), "This link is damaged"],
  ["not in base64", "#code=%%%", "This link is damaged"],
  ["huge when unpacked", linkTo(" ".repeat(5 * 2 ** 20)), "larger than 4 MiB"],
  ["to an unknown example", "#example=nothing", "the gallery does not have"],
] as const) {
  test(`a link that is ${fault} gets a message`, async ({ playground, page }) => {
    await playground.open();
    await playground.paste(DRAFT);
    await playground.open(fragment);
    await expect(page.getByRole("alert")).toContainText(words);
    expect(await playground.text()).toBe(DRAFT);
  });
}

test("a browser that stores nothing says so", async ({ playground, page }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await playground.open();
  await playground.paste(DRAFT);
  await expect(page.getByRole("alert")).toContainText("won't store your draft");
  await expect(playground.panel).toContainText("Mine.me");
});

test("a host need not know the type of WebAssembly", async ({ playground, page }) => {
  await page.goto(address().replace("/typed/", "/plain/"));
  await expect(playground.verdict).toHaveText("Well typed");
});

test("the site is under 1 MB compressed", () => {
  const sizes = readdirSync(SITE).map((name) => gzipSync(readFileSync(join(SITE, name))).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(1_000_000);
});
