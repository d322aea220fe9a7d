// Finds the `fgj` program.

import { accessSync, constants, statSync } from "node:fs";
import path from "node:path";

export interface Surroundings {
  /** The setting `fgj.path`, which may be empty. */
  setting: string;
  /** What a relative setting starts from. */
  workspace: string | undefined;
  home: string;
  environment: Record<string, string | undefined>;
}

export function locate({
  setting,
  workspace,
  home,
  environment,
}: Surroundings): string | undefined {
  const wanted = setting.trim() || "fgj";
  if (path.basename(wanted) !== wanted) {
    const fromHome = wanted.replace(/^~(?=[/\\])/, () => home);
    return program(path.resolve(workspace ?? home, fromHome));
  }
  // An editor that was started from the desktop often lacks the shell's PATH.
  const cargo = path.join(environment.CARGO_HOME ?? path.join(home, ".cargo"), "bin");
  const directories = [...(environment.PATH ?? "").split(path.delimiter), cargo];
  // A relative entry would run whatever the open folder has under that name.
  const absolute = directories.filter((directory) => path.isAbsolute(directory));
  return absolute.map((directory) => program(path.join(directory, wanted))).find(Boolean);
}

/** What to tell the user when `locate` finds nothing. */
export function advice(setting: string): string {
  return setting.trim()
    ? `The setting fgj.path is "${setting}", which is no program.`
    : "The fgj program is not on PATH. To install it, run " +
        "`cargo install --locked --path compiler/fgj` in a copy of its repository. " +
        "If it is installed elsewhere, set fgj.path.";
}

function program(file: string): string | undefined {
  return (process.platform === "win32" ? [`${file}.exe`, file] : [file]).find(isExecutable);
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
