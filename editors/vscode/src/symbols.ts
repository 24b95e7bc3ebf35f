// Turns `\to` and its like into symbols when a space follows. The names are those that the server's completion knows.
import * as vscode from "vscode";
import type { CompletionList } from "vscode-languageclient";
import type { Server } from "./server";

/** An edit is refused if another key got there first. */
const MAX_ATTEMPTS = 50;

export function replaceSymbols(server: Server): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument(({ document, contentChanges: [change], reason }) => {
    const editor = vscode.window.activeTextEditor;
    if (change?.text !== " " || reason !== undefined || editor?.document !== document) return;
    if (document.languageId !== "prop" || !vscode.workspace.getConfiguration("prop").get("replaceSymbols")) return;
    replace(server, editor, change.range.start).catch((error: unknown) => server.log.warn(String(error)));
  });
}

async function replace(server: Server, editor: vscode.TextEditor, end: vscode.Position): Promise<void> {
  const { document } = editor;
  const before = document.lineAt(end).text.slice(0, end.character);
  const name = /\\[A-Za-z]+$/.exec(before)?.[0];
  if (!name) return;
  const params = {
    textDocument: { uri: document.uri.toString() },
    position: { line: end.line, character: end.character },
  };
  const offers = await server.request<CompletionList | null>("textDocument/completion", params);
  const symbol = offers?.items.find(({ label }) => label === name)?.textEdit?.newText;
  for (let attempt = 0; symbol && attempt < MAX_ATTEMPTS && end.line < document.lineCount; attempt++) {
    // An earlier name on the line may have been replaced meanwhile.
    const start = document.lineAt(end.line).text.lastIndexOf(`${name} `, end.character - name.length);
    const range = new vscode.Range(end.line, Math.max(start, 0), end.line, start + name.length);
    if (start < 0 || (await editor.edit((edit) => edit.replace(range, symbol)))) return;
  }
}
