// Where the site, the command and the browser are.

import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

export const REPOSITORY = resolve(import.meta.dirname, "../../../..");
const TARGET = resolve(REPOSITORY, process.env.CARGO_TARGET_DIR ?? "target");

export const SITE = join(TARGET, "playground");
export const FGJ = resolve(process.env.FGJ ?? join(TARGET, "debug/fgj"));

export function chromium(): string {
  const directories = (process.env.PATH ?? "").split(delimiter);
  const paths = directories.flatMap((directory) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(directory, name)),
  );
  const found = process.env.CHROMIUM ?? paths.find(existsSync);
  if (!found) throw new Error("no Chromium is on PATH: install one, or name it in CHROMIUM");
  return found;
}
