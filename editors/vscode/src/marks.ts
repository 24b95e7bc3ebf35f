// Colours each query by its verdict, with a mark in the gutter. The words themselves are the server's inlay hints.
import * as vscode from "vscode";
import { isLogic } from "./documents";
import type { Server } from "./server";
import { type Tone, toneOf, TONES } from "./verdicts";

/** How long marks outlive an edit. New verdicts usually arrive sooner, so typing does not make them flicker. */
const GRACE_MS = 100;

export class Marks implements vscode.Disposable {
  private readonly styles: Style[];
  private readonly subscriptions: vscode.Disposable;
  private expiry: NodeJS.Timeout | undefined;

  constructor(
    private readonly server: Server,
    extension: vscode.Uri,
  ) {
    this.styles = TONES.map((tone) => createStyle(tone, extension));
    this.subscriptions = vscode.Disposable.from(
      ...this.styles.flatMap(({ tint, mark, ink, lineInk }) => [tint, mark, ink, lineInk]),
      server.onDidChange(() => this.draw()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
      // A change of language arrives as a close.
      vscode.workspace.onDidCloseTextDocument(() => this.draw()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isLogic(document)) this.expiry ??= setTimeout(() => this.draw(), GRACE_MS);
      }),
    );
  }

  dispose(): void {
    clearTimeout(this.expiry);
    this.subscriptions.dispose();
  }

  private draw(): void {
    clearTimeout(this.expiry);
    this.expiry = undefined;
    for (const editor of vscode.window.visibleTextEditors) {
      const answers = this.server.verdictsOf(editor.document)?.answers ?? [];
      for (const { tone, tint, mark, ink, lineInk } of this.styles) {
        const ranges = answers
          .filter(({ verdict, provisional }) => toneOf(verdict, provisional) === tone)
          .map(({ range: { start, end } }) => new vscode.Range(start.line, start.character, end.line, end.character));
        editor.setDecorations(tint, ranges);
        editor.setDecorations(
          mark,
          ranges.map(({ start }) => new vscode.Range(start, start)),
        );
        // A hint has no colour of its own. It takes that of a range that goes past it, or of its whole line.
        const endsLine = ({ end }: vscode.Range): boolean => editor.document.lineAt(end).range.end.isEqual(end);
        editor.setDecorations(lineInk, ranges.filter(endsLine));
        editor.setDecorations(
          ink,
          ranges.filter((range) => !endsLine(range)).map((range) => range.with({ end: range.end.translate(0, 1) })),
        );
      }
    }
  }
}

interface Style {
  tone: Tone;
  tint: vscode.TextEditorDecorationType;
  mark: vscode.TextEditorDecorationType;
  ink: vscode.TextEditorDecorationType;
  lineInk: vscode.TextEditorDecorationType;
}

function createStyle(tone: Tone, extension: vscode.Uri): Style {
  const icon = (theme: string): vscode.ThemableDecorationRenderOptions => ({
    gutterIconPath: vscode.Uri.joinPath(extension, "media", "gutter", `${tone}-${theme}.svg`),
    gutterIconSize: "contain",
  });
  const color = new vscode.ThemeColor(`prop.${tone}Foreground`);
  return {
    tone,
    ink: vscode.window.createTextEditorDecorationType({ color }),
    lineInk: vscode.window.createTextEditorDecorationType({ color, isWholeLine: true }),
    tint: vscode.window.createTextEditorDecorationType({
      isWholeLine: true,
      rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
      backgroundColor: new vscode.ThemeColor(`prop.${tone}Background`),
      overviewRulerColor: color,
      overviewRulerLane: vscode.OverviewRulerLane.Left,
    }),
    mark: vscode.window.createTextEditorDecorationType({ light: icon("light"), dark: icon("dark") }),
  };
}
