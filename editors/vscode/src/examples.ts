// Opens something to start from: a new file, or one of the bundled examples.
import * as fs from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";

const NEW_FILE = `# Each line is something that you know. A query asks what follows.
Rain -> Wet
Rain

query Wet
`;

export async function openNewFile(): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ language: "prop", content: NEW_FILE });
  const { range } = document.lineAt(document.lineCount - 1);
  await vscode.window.showTextDocument(document, { selection: range });
}

export async function openExample(context: vscode.ExtensionContext): Promise<void> {
  const bundled = context.asAbsolutePath("examples");
  const example = await vscode.window.showQuickPick(listExamples(bundled), {
    placeHolder: "Choose an example",
    matchOnDescription: true,
  });
  if (!example) return;
  // The whole folder is copied, since some examples import a neighbour. Copies that the user has edited are kept.
  const copies = path.join(context.globalStorageUri.fsPath, "examples");
  await fs.cp(bundled, copies, { recursive: true, force: false });
  await vscode.window.showTextDocument(vscode.Uri.file(path.join(copies, example.label)), { preview: false });
}

/** The one that says "Start here" comes first, then the shortest, and last the assignments in folders. */
async function listExamples(folder: string): Promise<vscode.QuickPickItem[]> {
  const names = (await fs.readdir(folder, { recursive: true })).filter((name) => name.endsWith(".prop"));
  const examples = await Promise.all(
    names.map(async (label) => {
      const text = await fs.readFile(path.join(folder, label), "utf8");
      const description = /^#+ *(.*)/.exec(text)?.[1];
      const rank = description?.startsWith("Start here") ? 0 : label.split(path.sep).length;
      return { label, description, rank, size: text.length };
    }),
  );
  return examples.sort((a, b) => a.rank - b.rank || a.size - b.size);
}
