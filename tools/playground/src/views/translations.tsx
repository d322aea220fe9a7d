// The views that show the program as other text.

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

import type { TextFile, Translation } from "../compiler/protocol";
import { CopyButton, Menu, Switch } from "../shell/Controls";
import { Outcome } from "../shell/Outcome";
import { Code } from "../shell/Text";
import { useAccepted, useWorkspace } from "../shell/workspace";

export function CompletionView() {
  const [isJava, setJava] = useState(false);
  const option = (
    <Switch isOn={isJava} set={setJava}>
      In Java's spellings
    </Switch>
  );
  return isJava ? (
    <Translated into="javaCompletion" command="fgj infer --java" option={option}>
      Your text with the types that <code>javac</code> needs. If it was Java but for those, this is
      Java.
    </Translated>
  ) : (
    <Translated into="completion" command="fgj infer" option={option}>
      Your text with every type written. The type checker has accepted it.
    </Translated>
  );
}

export function LoweredView() {
  return (
    <Translated into="lowered" command="fgj lower">
      The program in the core language, without Java's sugar. This is what inference sees.
    </Translated>
  );
}

export function ErasureView() {
  return (
    <Translated into="erasure" command="fgj erase">
      The program without generics, as the JVM sees it. Each type parameter becomes its bound, and
      casts make up for what is lost.
    </Translated>
  );
}

export function JavaView() {
  return (
    <Translated into="java" command="fgj java">
      Sources that <code>javac</code> compiles, and that print the same value.
    </Translated>
  );
}

interface Props {
  into: Translation;
  command: string;
  /** A control that changes what is asked for. */
  option?: ComponentChildren;
  children: ComponentChildren;
}

function Translated(props: Props) {
  const inquiry = useAccepted({ ask: "translation", into: props.into });
  return (
    <>
      <p class="intro">
        {props.children} <code class="command">{props.command}</code>
      </p>
      {props.option && <div class="toolbar">{props.option}</div>}
      <Outcome inquiry={inquiry} doing="Translating">
        {(files) => <Files files={files} />}
      </Outcome>
    </>
  );
}

function Files({ files }: { files: TextFile[] }) {
  const [chosen, choose] = useState<string | null>(null);
  const named = (wanted?: string | null) => files.find(({ name }) => name === wanted);
  const ofMethod = useWorkspace().method?.name.replace(/\..*/, ".java");
  const file = named(chosen) ?? named(ofMethod) ?? files.at(-1);
  if (!file) return null;
  const options = files.map(({ name }): [string, string] => [name, name]);
  return (
    <>
      <div class="toolbar">
        {files.length > 1 && <Menu label="File" value={file.name} options={options} set={choose} />}
        <CopyButton text={file.text}>Copy</CopyButton>
      </div>
      <pre class="output" tabIndex={0}>
        <Code text={file.text} />
      </pre>
    </>
  );
}
