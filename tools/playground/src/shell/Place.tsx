// Links from a view to the program's text.

import type { Label, Range } from "../compiler/protocol";
import type { SourceEditor } from "../editor/SourceEditor";
import { Prose } from "./Text";
import { useWorkspace } from "./workspace";

/** Handlers that mark `range` in the editor while an element has the pointer or the focus. */
export function pointing(editor: SourceEditor, range: Range | null) {
  const point = () => {
    editor.point(range);
  };
  const leave = () => {
    editor.point(null);
  };
  return { onMouseEnter: point, onFocus: point, onMouseLeave: leave, onBlur: leave };
}

interface Props {
  label: Label;
  /** Whether the message is source text, and not a sentence. */
  isCode?: boolean;
  /** Whether a click also puts the cursor there. */
  isForEditing?: boolean;
}

export function Place({ label: { range, location, message }, isCode, isForEditing }: Props) {
  const { editor } = useWorkspace();
  const content = (
    <>
      <span class="location">{location}</span>{" "}
      <span>{isCode ? <code>{message}</code> : <Prose text={message} />}</span>
    </>
  );
  if (!range) return <span class="place">{content}</span>;
  const follow = () => {
    if (isForEditing) editor.goTo(range);
    else editor.reveal(range);
  };
  return (
    <button class="place" onClick={follow} {...pointing(editor, range)}>
      {content}
    </button>
  );
}
