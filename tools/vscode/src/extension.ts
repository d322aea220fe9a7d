// Starts `fgj lsp` once a document needs it, and adds the commands.

import { homedir } from "node:os";
import * as vscode from "vscode";
import { ExecuteCommandRequest, LanguageClient } from "vscode-languageclient/node";

import { advice, locate } from "./locate";

/** Nothing until a document needs the server, and a promise of nothing if it could not start. */
let running: Promise<LanguageClient | undefined> | undefined;

export function activate(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.commands.registerCommand("fgj.writeAllTypes", writeAllTypes),
    vscode.commands.registerCommand("fgj.restart", restart),
    vscode.workspace.onDidOpenTextDocument(startIfNeeded),
    // The server fetches the other settings itself.
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("fgj.path") || change.affectsConfiguration("fgj.java")) {
        await restart();
      }
    }),
  );
  startIfNeeded();
}

export async function deactivate(): Promise<void> {
  const client = await running;
  running = undefined;
  if (client?.isRunning()) {
    await client.dispose();
  }
}

function languages(): string[] {
  return vscode.workspace.getConfiguration("fgj").get<boolean>("java") ? ["fgj", "java"] : ["fgj"];
}

function startIfNeeded(): void {
  const served = languages();
  if (vscode.workspace.textDocuments.some(({ languageId }) => served.includes(languageId))) {
    running ??= start();
  }
}

async function restart(): Promise<void> {
  await deactivate();
  startIfNeeded();
}

async function start(): Promise<LanguageClient | undefined> {
  const setting = vscode.workspace.getConfiguration("fgj").get("path", "");
  const workspace = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  const command = locate({ setting, workspace, home: homedir(), environment: process.env });
  if (command === undefined) {
    void explainAbsence(setting);
    return undefined;
  }
  const documentSelector = languages().flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ language, scheme })),
  );
  const client = new LanguageClient("fgj", "FGJ", { command, args: ["lsp"] }, { documentSelector });
  // The client tells the user itself why it could not start.
  return client.start().then(
    () => client,
    () => undefined,
  );
}

async function explainAbsence(setting: string): Promise<void> {
  const choice = await vscode.window.showErrorMessage(advice(setting), "Try Again", "Set the Path");
  if (choice === "Try Again") {
    await restart();
  } else if (choice === "Set the Path") {
    await vscode.commands.executeCommand("workbench.action.openSettings", "fgj.path");
  }
}

async function writeAllTypes(): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (document === undefined || !languages().includes(document.languageId)) {
    return;
  }
  if ((await running) === undefined) {
    await restart();
  }
  const client = await running;
  try {
    await client?.sendRequest(ExecuteCommandRequest.type, {
      command: "fgj.writeTypes",
      arguments: [client.code2ProtocolConverter.asUri(document.uri)],
    });
  } catch (refusal) {
    const why = refusal instanceof Error ? refusal.message : String(refusal);
    void vscode.window.showWarningMessage(`fgj: ${why}`);
  }
}
