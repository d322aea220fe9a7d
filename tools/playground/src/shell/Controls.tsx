// Small controls that several views share.

import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import { useWorkspace } from "./workspace";

export function Switch(props: {
  isOn: boolean;
  set: (isOn: boolean) => void;
  title?: string;
  children: ComponentChildren;
}) {
  return (
    <label class="switch" title={props.title}>
      <input
        type="checkbox"
        checked={props.isOn}
        onChange={(event) => props.set(event.currentTarget.checked)}
      />
      <span>{props.children}</span>
    </label>
  );
}

interface MenuProps<Value> {
  label: string;
  value: Value;
  options: [value: Value, text: string][];
  set: (value: Value) => void;
}

export function Menu<Value extends string>({ label, value, options, set }: MenuProps<Value>) {
  return (
    <label class="menu">
      <span>{label}</span>
      <select
        aria-label={label}
        value={value}
        onChange={(event) => set(event.currentTarget.value as Value)}
      >
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function MethodMenu() {
  const { overview, method, chooseMethod } = useWorkspace();
  if (!overview || !method) return null;
  const options = overview.methods.map(({ name }): [string, string] => [name, name]);
  return <Menu label="Method" value={method.name} options={options} set={chooseMethod} />;
}

export function CopyButton({ text, children }: { text: string; children: string }) {
  const [last, setLast] = useState<{ text: string; report: string } | null>(null);
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      setLast({ text, report: "Copied" });
    } catch {
      setLast({ text, report: "The browser won't copy" });
    }
  };
  return (
    <button aria-live="polite" onClick={() => void copy()} onBlur={() => setLast(null)}>
      {last?.text === text ? last.report : children}
    </button>
  );
}

export function Dialog(props: { title: string; close: () => void; children: ComponentChildren }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  // Closing it through the browser gives the focus back to where it was.
  const close = () => dialog.current?.close();
  return (
    <dialog
      ref={dialog}
      aria-label={props.title}
      onClose={props.close}
      onClick={({ target }) => {
        const isDone = target === dialog.current || (target as Element).closest("a");
        if (isDone) close();
      }}
    >
      <div>
        <header>
          <h2>{props.title}</h2>
          <button onClick={close}>Close</button>
        </header>
        {props.children}
      </div>
    </dialog>
  );
}

interface StepperProps {
  label: string;
  position: number;
  isAtEnd: boolean;
  /** `Infinity` is the end, wherever that is. */
  go: (position: number) => void;
  children: ComponentChildren;
}

/** Buttons that go forwards and back. The arrow keys, Home and End work on each of them. */
export function Stepper({ label, position, isAtEnd, go, children }: StepperProps) {
  const moves = [
    { key: "Home", text: "Start", to: 0, isOver: position === 0 },
    { key: "ArrowLeft", text: "Back", to: position - 1, isOver: position === 0 },
    { key: "ArrowRight", text: "Step", to: position + 1, isOver: isAtEnd },
    { key: "End", text: "End", to: Infinity, isOver: isAtEnd },
  ];
  const onKeyDown = (event: KeyboardEvent) => {
    const move = moves.find(({ key }) => key === event.key);
    if (!move || event.altKey || event.metaKey) return;
    event.preventDefault();
    if (!move.isOver) go(move.to);
  };
  // A button that was truly disabled would lose the focus, and with it the keys.
  return (
    <div class="stepper" role="group" aria-label={label} onKeyDown={onKeyDown}>
      {moves.map(({ text, to, isOver }) => (
        <button
          key={text}
          class={text === "Step" ? "primary" : ""}
          aria-disabled={isOver}
          onClick={() => {
            if (!isOver) go(to);
          }}
        >
          {text}
        </button>
      ))}
      <span class="position" role="status">
        {children}
      </span>
    </div>
  );
}
