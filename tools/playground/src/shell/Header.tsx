// The bar at the top, and the dialogs that it opens.

import { useLayoutEffect, useState } from "preact/hooks";

import { GALLERY } from "../document/gallery";
import { useSetting } from "../document/storage";
import { CopyButton, Dialog, Menu } from "./Controls";
import { Prose } from "./Text";

export function Header({ share }: { share: () => Promise<string> }) {
  const [dialog, setDialog] = useState<"examples" | "display" | { link: string } | null>(null);
  const size = useAppearance("size", "normal");
  const theme = useAppearance("theme", "system");
  const close = () => {
    setDialog(null);
  };
  const openShare = async () => {
    setDialog({ link: new URL(await share(), location.href).href });
  };
  return (
    <header class="bar">
      <h1>
        fgj <span>Featherweight Generic Java, with its types inferred</span>
      </h1>
      <button onClick={() => setDialog("examples")}>Examples</button>
      <button onClick={() => setDialog("display")}>Display</button>
      <button class="primary" onClick={() => void openShare()}>
        Share
      </button>

      {dialog === "examples" && (
        <Dialog title="Examples" close={close}>
          <Gallery />
        </Dialog>
      )}
      {dialog === "display" && (
        <Dialog title="Display" close={close}>
          <div class="toolbar">
            <Menu
              label="Text size"
              {...size}
              options={[
                ["normal", "Normal"],
                ["large", "Large"],
                ["projector", "Projector"],
              ]}
            />
            <Menu
              label="Colours"
              {...theme}
              options={[
                ["system", "As the system"],
                ["light", "Light"],
                ["dark", "Dark"],
              ]}
            />
          </div>
          <Keys />
        </Dialog>
      )}
      {dialog && typeof dialog === "object" && (
        <Dialog title="Share" close={close}>
          <p>The link holds the program itself, and opens at this view. Nothing is uploaded.</p>
          <div class="toolbar">
            <input
              aria-label="Link"
              readOnly
              autofocus
              value={dialog.link}
              onFocus={(event) => event.currentTarget.select()}
            />
            <CopyButton text={dialog.link}>Copy</CopyButton>
          </div>
        </Dialog>
      )}
    </header>
  );
}

/** A setting that the style sheet reads from the root element. */
function useAppearance(name: string, initial: string) {
  const setting = useSetting(name, initial);
  useLayoutEffect(() => {
    document.documentElement.setAttribute(`data-${name}`, setting.value);
  }, [name, setting.value]);
  return setting;
}

function Gallery() {
  return (
    <div class="gallery">
      <p>
        The paper is <cite>Global Type Inference for Featherweight Generic Java</cite>, by
        Stadelmeier, Plümicke and Thiemann (ECOOP 2022). Opening an example keeps your draft.
      </p>
      {GALLERY.map(({ title, examples }) => (
        <section key={title}>
          <h3>{title}</h3>
          <div>
            {examples.map(({ name, title, blurb }) => (
              <a key={name} href={`#example=${name}`}>
                <strong>{title}</strong>{" "}
                <span>
                  <Prose text={blurb} />
                </span>
              </a>
            ))}
          </div>
        </section>
      ))}
    </div>
  );
}

const KEYS = [
  ["Ctrl+I or ⌘I", "Show why the method at the cursor has its type"],
  ["Ctrl+Space", "List the names that fit at the cursor"],
  ["F8, Shift+F8", "Go to the next or the previous problem"],
  ["Ctrl+/ or ⌘/", "Comment lines out, or in again"],
  ["Tab", "Leave the editor"],
  ["← → Home End", "Change the view, or step through a run or through Unify"],
];

function Keys() {
  return (
    <table class="keys">
      <caption>Keys</caption>
      <tbody>
        {KEYS.map(([keys, effect]) => (
          <tr key={keys}>
            <th scope="row">{keys}</th>
            <td>{effect}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
