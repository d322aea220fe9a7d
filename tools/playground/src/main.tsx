// Starts the page.

import { render } from "preact";

import { Compiler, loadModule } from "./compiler/client";
import { openAddress } from "./document/useDocument";
import { SourceEditor } from "./editor/SourceEditor";
import { App } from "./shell/App";

const module = loadModule();
const compilers = {
  editing: new Compiler(module),
  viewing: new Compiler(module),
  running: new Compiler(module),
};

void openAddress().then((first) => {
  document.body.replaceChildren();
  render(<App first={first} editor={new SourceEditor()} compilers={compilers} />, document.body);
});
