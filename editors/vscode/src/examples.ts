// Opens one of the bundled examples.
import * as fs from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";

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

async function listExamples(folder: string): Promise<vscode.QuickPickItem[]> {
  const names = (await fs.readdir(folder, { recursive: true })).filter((name) => name.endsWith(".prop"));
  const depth = (name: string): number => name.split(path.sep).length;
  names.sort((a, b) => depth(a) - depth(b) || a.localeCompare(b));
  return Promise.all(
    names.map(async (label) => {
      const text = await fs.readFile(path.join(folder, label), "utf8");
      return { label, description: /^#+ *(.*)/.exec(text)?.[1] };
    }),
  );
}
