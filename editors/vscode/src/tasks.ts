// A student's file: frames the tasks that are still open, leads to the next one, and hides the instructor's commands.
import * as vscode from "vscode";
import type { CalmVerdicts } from "./calmVerdicts";
import { toRange } from "./documents";

export class Tasks implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("tasks", vscode.StatusBarAlignment.Left);
  private readonly frame = vscode.window.createTextEditorDecorationType({
    outline: "1px dashed",
    outlineColor: new vscode.ThemeColor("editorInfo.foreground"),
    overviewRulerColor: new vscode.ThemeColor("editorInfo.foreground"),
    overviewRulerLane: vscode.OverviewRulerLane.Center,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  private readonly subscriptions: vscode.Disposable;
  private isStarter = false;

  constructor(private readonly verdicts: CalmVerdicts) {
    this.item.name = "Prop: Open Tasks";
    this.item.command = "prop.nextTask";
    this.item.tooltip = "Go to the next open task";
    this.subscriptions = vscode.Disposable.from(
      this.item,
      this.frame,
      verdicts.onDidChange(() => this.draw()),
      vscode.window.onDidChangeActiveTextEditor(() => this.draw()),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const shown = this.verdicts.of(editor.document);
      // Until the next verdicts, the frames move with the text.
      if (shown?.edits.length) continue;
      const holes = (shown?.verdicts.openTasks ?? []).map(({ range }) => holeIn(editor.document, toRange(range)));
      editor.setDecorations(this.frame, holes);
    }
    const document = vscode.window.activeTextEditor?.document;
    const verdicts = document && this.verdicts.of(document)?.verdicts;
    const open = verdicts?.openTasks?.length ?? 0;
    this.item.text = `$(checklist) ${open} open ${open === 1 ? "task" : "tasks"}`;
    if (open > 0) this.item.show();
    else this.item.hide();
    if (this.isStarter !== (verdicts?.starter ?? false)) {
      this.isStarter = !this.isStarter;
      void vscode.commands.executeCommand("setContext", "prop.isStarter", this.isStarter);
    }
  }
}

/** Selects the `...` of the first open task after the cursor, so that typing replaces it. */
export function selectNextTask(editor: vscode.TextEditor, tasks: vscode.Range[]): void {
  const holes = tasks.map((task) => holeIn(editor.document, task));
  const next = holes.find(({ start }) => start.isAfter(editor.selection.start)) ?? holes[0];
  if (!next) {
    void vscode.window.showInformationMessage("This file has no open task.");
    return;
  }
  editor.selection = new vscode.Selection(next.start, next.end);
  editor.revealRange(next, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

function holeIn(document: vscode.TextDocument, task: vscode.Range): vscode.Range {
  const index = document.getText(task).indexOf("...");
  if (index < 0) return task;
  const start = document.positionAt(document.offsetAt(task.start) + index);
  return new vscode.Range(start, start.translate(0, 3));
}
