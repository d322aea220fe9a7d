// The page as a user works it.

import { deflateSync } from "node:zlib";

import { test as base, expect, type Page } from "@playwright/test";

export const address = (fragment = "") => `${process.env.PLAYGROUND_URL ?? ""}${fragment}`;

/** Follows the format that the manual gives, and shares no code with the page. */
export const linkTo = (source: string) => `#code=${deflateSync(source).toString("base64url")}`;

export class Playground {
  readonly editor;
  readonly source;
  readonly verdict;
  readonly hints;
  readonly problems;
  readonly panel;

  constructor(readonly page: Page) {
    this.editor = page.getByRole("textbox", { name: "Program" });
    this.source = page.getByRole("region", { name: "Source" });
    this.verdict = page.locator(".verdict");
    this.hints = page.locator(".hint");
    this.problems = this.source.locator(".problem");
    this.panel = page.getByRole("tabpanel");
  }

  async open(fragment = "") {
    await this.page.goto("about:blank");
    await this.page.goto(address(fragment));
    await this.settle();
  }

  /** Follows a link within the page, which does not load again. */
  async visit(fragment: string) {
    const before = await this.source.elementHandle();
    await this.page.goto(address(fragment));
    await before.waitForElementState("hidden");
    await this.settle();
  }

  /** Waits for the compiler to have seen the last edit. */
  async settle() {
    await expect(this.source).toHaveAttribute("data-state", "done");
  }

  /** Replaces the whole program. */
  async paste(source: string) {
    await this.editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(source);
  }

  /** The program, as the user would copy it. The editor draws only the lines in sight. */
  async text(): Promise<string> {
    await this.editor.press("ControlOrMeta+a");
    return this.editor.evaluate((element) => {
      const clipboardData = new DataTransfer();
      element.dispatchEvent(new ClipboardEvent("copy", { clipboardData, bubbles: true }));
      return clipboardData.getData("text/plain");
    });
  }

  button(name: string | RegExp) {
    return this.page.getByRole("button", { name, exact: true });
  }

  async show(view: string) {
    await this.page.getByRole("tab", { name: view }).click();
    await this.answered();
  }

  /** Waits for the view to have all that it asked for. */
  async answered() {
    await expect(this.panel.locator("[data-state=working]")).toHaveCount(0);
  }

  async share(): Promise<string> {
    await this.button("Share").click();
    const link = await this.page.getByLabel("Link").inputValue();
    await this.button("Close").click();
    return link;
  }
}

/** Every test also fails if the page throws, breaks its security policy or fetches from elsewhere. */
export const test = base.extend<{ playground: Playground }>({
  playground: async ({ page }, run) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      if (message.text().includes("Content Security Policy")) faults.push(message.text());
    });
    page.on("request", (request) => {
      const url = request.url().replace("/plain/", "/typed/");
      if (!url.startsWith(address()) && !url.startsWith("data:")) faults.push(`fetched ${url}`);
    });
    await run(new Playground(page));
    expect(faults).toEqual([]);
  },
});

export { expect };
