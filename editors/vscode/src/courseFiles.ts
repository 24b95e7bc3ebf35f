// Claims course files for the server: a file such as .kb or .cnf whose content is logic, and any file that the user picks.
import * as vscode from "vscode";
import { isLogic } from "./documents";
import { platform } from "./platform";
import type { Server } from "./server";

const CHOSEN = "chosenFiles";

export class CourseFiles implements vscode.Disposable {
  /** A document keeps its identity when its language changes, but not when it is closed. */
  private readonly claimed = new WeakSet<vscode.TextDocument>();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly memory: vscode.Memento,
  ) {
    const consider = (document: vscode.TextDocument): void => void this.consider(document);
    this.subscriptions = vscode.Disposable.from(
      vscode.workspace.onDidOpenTextDocument(consider),
      vscode.workspace.onDidSaveTextDocument(consider),
    );
    vscode.workspace.textDocuments.forEach(consider);
  }

  /** Treats the document as logic, now and whenever this workspace opens it again. */
  async choose(document: vscode.TextDocument): Promise<void> {
    if (!document.isUntitled) await this.remember(document, true);
    await this.claim(document);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async consider(document: vscode.TextDocument): Promise<void> {
    if (!platform.fileSchemes.includes(document.uri.scheme)) return;
    if (isLogic(document)) {
      this.claimed.add(document);
    } else if (this.claimed.has(document)) {
      // The user has picked another language for it.
      await this.remember(document, false);
    } else if (this.chosen().includes(document.uri.toString()) || (await this.holdsLogic(document))) {
      await this.claim(document);
    }
  }

  private async holdsLogic(document: vscode.TextDocument): Promise<boolean> {
    // Any other language was chosen by the user's settings or by another extension.
    if (document.languageId !== "plaintext" || !/\.(kb|cnf|dimacs|boole|tptp)$/i.test(document.fileName)) return false;
    return this.server.detect(document).catch(() => false);
  }

  private async claim(document: vscode.TextDocument): Promise<void> {
    if (document.isClosed) return;
    await vscode.languages.setTextDocumentLanguage(
      document,
      /\.prop$/i.test(document.fileName) ? "prop" : "prop-course",
    );
  }

  private chosen(): string[] {
    return this.memory.get(CHOSEN, []);
  }

  private async remember(document: vscode.TextDocument, chosen: boolean): Promise<void> {
    const uri = document.uri.toString();
    const others = this.chosen().filter((other) => other !== uri);
    await this.memory.update(CHOSEN, chosen ? [...others, uri] : others);
  }
}
