// The palette's commands. Their names differ from the server's, which the language client registers itself.
import * as vscode from "vscode";
import { chooseFormat, chooseMethod } from "./choices";
import type { CourseFiles } from "./courseFiles";
import { isLogic } from "./documents";
import { openExample } from "./examples";
import type { Request } from "./protocol";
import type { Reports } from "./reports";
import type { Server } from "./server";

export function registerCommands(
  context: vscode.ExtensionContext,
  server: Server,
  reports: Reports,
  courseFiles: CourseFiles,
): vscode.Disposable {
  /** Runs a server command at the cursor. `more` gives its other fields, or nothing if the user backs out. */
  const atCursor =
    (command: string, more: (editor: vscode.TextEditor) => Fields | Promise<Fields> = () => ({})) =>
    async (): Promise<void> => {
      const editor = logicEditor();
      const fields = editor && (await more(editor));
      if (!editor || !fields) return;
      const argument = { uri: editor.document.uri.toString(), line: editor.selection.active.line, ...fields };
      await reports.run({ command, argument });
    };

  const commands: Record<string, () => unknown> = {
    showWhy: atCursor("prop.prove", (editor) => chooseQuery(editor, server)),
    proveWith: atCursor("prop.prove", async (editor) => {
      const query = await chooseQuery(editor, server);
      const method = query && (await chooseMethod());
      return method ? { ...query, method } : undefined;
    }),
    showCnfSteps: atCursor("prop.cnfSteps", ({ selection }) => ({ character: selection.active.character })),
    showCnf: atCursor("prop.cnf"),
    showModels: atCursor("prop.models"),
    checkNow: atCursor("prop.check", () => ({ line: undefined })),
    export: atCursor("prop.convert", async (editor) => {
      const line = queryAtCursor(editor, server);
      const what = line === undefined ? "the file" : `the query on line ${line + 1} and its knowledge base`;
      const to = await chooseFormat(what);
      return to ? { to, line } : undefined;
    }),
    previewHandout: atCursor("prop.handout", () => ({ solutions: false })),
    previewAnswerKey: atCursor("prop.handout", () => ({ solutions: true })),
    treatAsLogic: () => vscode.window.activeTextEditor && courseFiles.choose(vscode.window.activeTextEditor.document),
    newFile: async () => vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "prop" })),
    openExample: () => openExample(context),
    restart: () => server.restart(),
    showLog: () => server.log.show(),
  };
  return vscode.Disposable.from(
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`prop.${name}`, run)),
  );
}

type Fields = Omit<Request["argument"], "uri"> | undefined;

/** The editor to act on. While the report panel has the focus, that is the source beside it. */
function logicEditor(): vscode.TextEditor | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editor = (activeTextEditor ? [activeTextEditor] : visibleTextEditors).find(({ document }) => isLogic(document));
  if (!editor) void vscode.window.showInformationMessage("Open a logic file first.");
  return editor;
}

/** The query under the cursor, or the only one, or the one that the user picks. */
async function chooseQuery(editor: vscode.TextEditor, server: Server): Promise<Fields> {
  const answers = server.verdictsOf(editor.document)?.answers ?? [];
  if (answers.length === 0 || queryAtCursor(editor, server) !== undefined) {
    return { character: editor.selection.active.character };
  }
  const items = answers.map(({ range: { start, end }, verdict }) => ({
    label: editor.document
      .getText(new vscode.Range(start.line, start.character, end.line, end.character))
      .replace(/\s+/g, " "),
    description: `line ${start.line + 1}, ${verdict}`,
    start,
  }));
  const item =
    items.length === 1 ? items[0] : await vscode.window.showQuickPick(items, { placeHolder: "Choose a query" });
  return item?.start;
}

function queryAtCursor(editor: vscode.TextEditor, server: Server): number | undefined {
  const { line } = editor.selection.active;
  const answers = server.verdictsOf(editor.document)?.answers;
  return answers?.find(({ range }) => range.start.line <= line && line <= range.end.line)?.range.start.line;
}
