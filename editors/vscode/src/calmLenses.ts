// Keeps lenses from pushing lines about: none comes or goes until the cursor leaves the line that was typed on.
import * as vscode from "vscode";
import { LOGIC_DOCUMENTS } from "./documents";
import { lineAfterEdit } from "./lines";
import type { Typing } from "./typing";

export class CalmLenses implements vscode.Disposable {
  /** The lines that have lenses now. */
  private readonly rows = new WeakMap<vscode.TextDocument, Set<number>>();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly typing: Typing) {
    this.subscriptions = vscode.Disposable.from(
      // When any provider announces a change, the editor asks all of them again.
      vscode.languages.registerCodeLensProvider(LOGIC_DOCUMENTS, {
        onDidChangeCodeLenses: typing.onDidChange,
        provideCodeLenses: () => [],
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const rows = this.rows.get(document);
        if (rows) this.rows.set(document, new Set([...rows].map((row) => contentChanges.reduce(lineAfterEdit, row))));
      }),
    );
  }

  /** The lenses to draw, given the server's. */
  steady(document: vscode.TextDocument, fresh: vscode.CodeLens[], isHeld: boolean): vscode.CodeLens[] {
    const hasHints = vscode.workspace.getConfiguration("editor", document).get("inlayHints.enabled") !== "off";
    for (const { command } of fresh) {
      if (command?.command === "prop.prove" && hasHints) command.title = offerOf(command.title);
      else if (command && isHeld) command.title = offerOf(command.title);
    }
    const rows = this.rows.get(document);
    const freshRows = new Set(fresh.map(({ range }) => range.start.line));
    if (!rows || !this.typing.isOnLine) {
      this.rows.set(document, freshRows);
      return fresh;
    }
    const vacant = [...rows].filter((row) => !freshRows.has(row));
    const fillers = vacant.map(
      (row) => new vscode.CodeLens(new vscode.Range(row, 0, row, 0), { title: "…", command: "" }),
    );
    return [...fresh.filter(({ range }) => rows.has(range.start.line)), ...fillers];
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}

/** "✓ entailed: show why" without its verdict, which the hint shows and a lens cannot dim. */
function offerOf(title: string): string {
  return title.replace(/^.*: /, "");
}
