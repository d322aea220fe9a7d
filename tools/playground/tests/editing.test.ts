// Typing, errors and their fixes, and picking a typing.

import { expect, linkTo, test } from "./support/playground";

test("types appear as hints while one types", async ({ playground, page }) => {
  await playground.open();
  await playground.paste("class Box<X> { X item; }\n");
  await page.keyboard.type("class Util { wrap(x) { return new Box(x); } }");
  await expect(playground.editor).toContainText("Box<T>");
  await expect(playground.panel).toContainText("Util.wrap: <T> (T) -> Box<T>");
  await expect(playground.verdict).toHaveText("Well typed");
  expect(await playground.text()).toContain("class Util { wrap(x) { return new Box(x); } }");

  await page.getByLabel("Hints").selectOption("none");
  await expect(playground.hints).toHaveCount(0);
  await playground.visit("#example=pair");
  await expect(playground.hints).toHaveCount(0);
});

test("an error is underlined, and its fix mends it", async ({ playground, page }) => {
  // Characters of two and four bytes come first, as the compiler counts bytes and the editor does not.
  const program = (field: string) =>
    `// größe 😀\nclass Box { Object item; get() { return this.${field}; } }`;
  await playground.open(linkTo(program("itme")));
  await expect(playground.verdict).toHaveText("1 error");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("itme");

  await playground.button(/^Explain E/).click();
  await expect(page.locator(".explanation pre")).toContainText("class");

  await playground.button(/^Fix:/).click();
  await expect(playground.verdict).toHaveText("Well typed");
  expect(await playground.text()).toBe(program("item"));
});

test("a conflict shows its related places", async ({ playground, page }) => {
  await playground.open(
    linkTo(`class Cat { purr() { return this; } }
class Dog { bark() { return this; } }
class Two { Object a; Object b; }
class Util { both(x) { return new Two(x.purr(), x.bark()); } }`),
  );
  await expect(playground.problems).toHaveCount(1);
  await expect(page.locator(".related").first()).toBeVisible();
  await playground.problems.locator("button.place").last().hover();
  await expect(page.locator(".pointed").first()).toBeVisible();
  // What does not depend on the error still has its types.
  await expect(playground.panel).toContainText("Cat.purr: () -> Cat");
});

test("a click on a signature offers the other typings", async ({ playground, page }) => {
  await playground.open("#example=global&view=erasure");
  await page.locator('.hint[data-method="Global.m"]').first().click();
  await expect(page.locator(".typings code")).toHaveText([
    "(List<Global>) -> Global",
    "(List<Object>) -> Object",
  ]);
  await playground.button("Write (List<Object>) -> Object").click();
  await expect(playground.panel).toContainText("Global.m: (List<Object>) -> Objectwritten");
  expect(await playground.text()).toContain("Object m(List<Object> a)");
});

test("a click on a signature shows the call that decided it", async ({ playground, page }) => {
  await playground.open(
    linkTo(`class Cat { speak() { return this; } }
class Dog { speak() { return this; } }
class Owner {
  greet(pet) { return pet.speak(); }
  walk() { return this.greet(new Dog()); }
}`),
  );
  await page.locator('.hint[data-method="Owner.greet"]').first().click();
  const reason = page.locator(".reasons li").first();
  await expect(reason).toContainText("pet is a Dog");
  await reason.locator("button.place", { hasText: /^5:/ }).hover();
  await expect(page.locator(".pointed").first()).toContainText("new");
});

test("an expression shows its type, and a dot lists members", async ({ playground, page }) => {
  await playground.open("#example=pair");
  await playground.editor.getByText("Pair", { exact: true }).last().hover();
  await expect(page.locator(".tooltip")).toContainText("Pair<A, A>");

  await playground.paste("class Box { Object item; open() { return this; } }\nnew Box()");
  await page.keyboard.type(".op");
  await page.getByRole("listbox").getByRole("option", { name: "open" }).click();
  expect(await playground.text()).toContain("new Box().open");
});

test("--strict rejects recursion across classes", async ({ playground, page }) => {
  await playground.open("#example=recursion-across-classes");
  await expect(playground.verdict).toHaveText("Well typed");
  await page.getByLabel("--strict").check();
  await expect(playground.verdict).toHaveText("1 error");
});

test("markup in a program is only ever text", async ({ playground, page }) => {
  const markup = "<img src=x onerror=alert(1)><b id=bold>&amp;</b>";
  await playground.open(linkTo(`class A { m() { return "${markup}"; } }\nnew A().m()`));
  await expect(playground.editor).toContainText(markup);
  for (const tab of await page.getByRole("tab").allTextContents()) {
    await playground.show(tab);
    if (tab === "Java") await page.getByLabel("File").selectOption("A.java");
    if (tab !== "Types") await expect(playground.panel).toContainText(markup);
    await expect(page.locator("img[src=x], #bold")).toHaveCount(0);
  }
  await playground.show("Run");
  await playground.paste(`"${markup}".toInt()`);
  await playground.settle();
  await playground.answered();
  await expect(page.locator("img[src=x], #bold")).toHaveCount(0);
});

test("the keyboard reaches the reasons and the views", async ({ playground, page }) => {
  await playground.open(linkTo("class A {\n  f(x) { return x; }\n  g() { return this; }\n}"));
  await playground.editor.focus();
  for (const key of ["ArrowDown", "ArrowDown", "End", "ControlOrMeta+i"]) {
    await page.keyboard.press(key);
  }
  await expect(playground.panel).toBeFocused();
  await expect(page.locator(".chosen")).toContainText("A.g");
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Derivation");
  await playground.editor.press("Tab");
  await expect(page.getByLabel("Hints")).toBeFocused();
});
