// What can be done at the cursor: the server's code actions, and the lenses of its line.
import { ChangeSet, Text } from "@codemirror/state";
import type * as lsp from "vscode-languageserver-protocol";
import type { Choice } from "./dom";
import type { Editor } from "./editor";
import { type Folder, nameOf } from "./folder";
import { rangeOf, spanOf } from "./positions";

/** `run` runs a server command and shows its result. */
export async function actionsAtCursor(
  editor: Editor,
  folder: Folder,
  run: (command: lsp.Command) => Promise<void>,
): Promise<Choice[]> {
  const { doc, selection } = editor.view.state;
  const textDocument = { uri: editor.uri };
  const range = rangeOf(doc, selection.main);
  const diagnostics = editor.diagnostics.filter(
    ({ range: { start, end } }) => start.line <= range.end.line && range.start.line <= end.line,
  );
  const [actions, lenses] = await Promise.all([
    editor.request<lsp.CodeAction[] | null>("textDocument/codeAction", {
      textDocument,
      range,
      context: { diagnostics },
    }),
    editor.request<lsp.CodeLens[] | null>("textDocument/codeLens", { textDocument }),
  ]);

  const ofActions = (actions ?? []).map(({ title, edit, command }) => ({
    title,
    run: async () => {
      if (editor.view.state.doc !== doc) throw new Error("The text has changed. Choose the action again.");
      if (edit) applyEdit(edit, editor, folder);
      if (command) await run(command);
    },
  }));
  const ofLenses = (lenses ?? []).flatMap(({ range: { start }, command }) =>
    command?.command && start.line === range.start.line ? [{ title: command.title, run: () => run(command) }] : [],
  );
  return [...ofActions, ...ofLenses, { title: "Format the file", run: () => editor.format() }];
}

function applyEdit({ changes = {} }: lsp.WorkspaceEdit, editor: Editor, folder: Folder): void {
  for (const [uri, edits] of Object.entries(changes)) {
    const name = nameOf(uri);
    if (name === undefined) continue;
    const text = Text.of((folder.read(name) ?? "").split("\n"));
    const changes = edits.map(({ range, newText }) => ({ ...spanOf(text, range), insert: newText }));
    if (name === editor.name) editor.view.dispatch({ changes, scrollIntoView: true });
    else folder.write(name, ChangeSet.of(changes, text.length).apply(text).toString());
  }
}
