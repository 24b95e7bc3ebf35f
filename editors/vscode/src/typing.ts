// Knows when a line is being typed. Verdicts, findings and lenses hold still until that is over.
import * as vscode from "vscode";
import { isLogic } from "./documents";

/** A key gives one character, or a pair of brackets. */
const KEY_LENGTH = 2;

export class Typing implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when typing starts, when it pauses, and when the cursor leaves the line. */
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: vscode.Disposable;
  private place: { document: vscode.TextDocument; line: number } | undefined;
  private pause: NodeJS.Timeout | undefined;

  constructor() {
    this.subscriptions = vscode.Disposable.from(
      this.changed,
      vscode.workspace.onDidChangeTextDocument((event) => this.followEdit(event)),
      vscode.workspace.onWillSaveTextDocument(({ reason }) => {
        if (reason === vscode.TextDocumentSaveReason.Manual) this.leave();
      }),
      vscode.window.onDidChangeActiveTextEditor(() => this.leave()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor: { document, selection } }) => {
        if (document === this.place?.document && selection.active.line !== this.place.line) this.leave();
      }),
    );
  }

  /** Whether keys are coming, with no pause so far. */
  get isUnderWay(): boolean {
    return this.pause !== undefined;
  }

  /** The line that was typed on and that the cursor has not left, paused or not. */
  lineIn(uri: vscode.Uri): number | undefined {
    return this.place?.document.uri.toString() === uri.toString() ? this.place.line : undefined;
  }

  /** Whether the cursor is still on a line that was typed on, in any document. */
  get isOnLine(): boolean {
    return this.place !== undefined;
  }

  /** Treats the line as done. */
  leave(): void {
    if (!this.place) return;
    this.place = undefined;
    this.rest();
  }

  dispose(): void {
    clearTimeout(this.pause);
    this.subscriptions.dispose();
  }

  private followEdit({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const [change] = contentChanges;
    if (!change || !isLogic(document)) return;
    const { line } = change.range.start;
    const seconds = vscode.workspace.getConfiguration("prop").get<number>("typingPause", 1);
    const isInLine = contentChanges.length === 1 && change.range.isSingleLine && !change.text.includes("\n");
    // A completion is part of the typing around it. A paste or a quick fix by itself is not.
    const goesOn = this.isUnderWay && this.lineIn(document.uri) === line;
    const isKey = change.text.length <= KEY_LENGTH && document === vscode.window.activeTextEditor?.document;
    if (seconds <= 0 || reason !== undefined || !isInLine || !(isKey || goesOn)) {
      this.leave();
      return;
    }
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.rest(), seconds * 1000);
    this.place = { document, line };
    if (!goesOn) this.changed.fire();
  }

  private rest(): void {
    clearTimeout(this.pause);
    this.pause = undefined;
    this.changed.fire();
  }
}
