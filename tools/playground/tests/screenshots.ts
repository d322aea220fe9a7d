// Pictures of every view, wide and narrow, light and dark, in test-results/.

import { join } from "node:path";

import { REPOSITORY } from "./support/environment";
import { linkTo, test } from "./support/playground";

const WRONG = `class Cat { purr() { return this; } }
class Dog { bark() { return this; } }
class Pair<X, Y> { X fst; Y snd; }
class Util {
  both(x) { return new Pair(x.purr(), x.bark()); }
  first(p) { return p.fts; }
}`;

const SCENES = {
  types: "#example=global",
  derivation: "#example=pair&view=derivation",
  algorithm: "#example=pair&view=algorithm",
  branches: "#example=use-global&method=Global.m",
  run: "#example=pair&view=run",
  completion: "#example=pair&view=completion",
  lowered: "#example=geometry",
  large: "#example=parsers&view=derivation&method=Main.result",
  shortfall: "#example=join-demanded-by-caller",
  erasure: "#example=visitor",
  java: "#example=pair&view=java",
  errors: linkTo(WRONG),
};

const SCREENS = { wide: { width: 1360, height: 820 }, narrow: { width: 390, height: 800 } };

for (const [screen, viewport] of Object.entries(SCREENS)) {
  for (const colorScheme of ["light", "dark"] as const) {
    test(`${screen} and ${colorScheme}`, async ({ playground, page }) => {
      await page.setViewportSize(viewport);
      await page.emulateMedia({ colorScheme });
      const shoot = (name: string) =>
        page.screenshot({
          path: `test-results/${name}-${screen}-${colorScheme}.png`,
          fullPage: true,
        });
      for (const [name, fragment] of Object.entries(SCENES)) {
        await playground.open(fragment);
        await playground.answered();
        if (await playground.button("Step").isVisible()) {
          await playground.button("Step").click({ clickCount: 2 });
          await playground.answered();
        }
        await shoot(name);
      }
      await playground.button("Examples").click();
      await shoot("gallery");
    });
  }
}

test("the picture in the manual", async ({ playground, page }) => {
  await page.setViewportSize({ width: 1400, height: 470 });
  await playground.open();
  await playground.show("Derivation");
  await page.locator(".conclusion").nth(3).hover();
  await page.screenshot({ path: join(REPOSITORY, "docs/playground.png") });
});
