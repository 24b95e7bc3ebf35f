// The report panel beside the source: one webview, reused for each report.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { columnOf, normalised, openDocument } from "./documents";
import { lineAfterEdit } from "./lines";
import type { Request, Result, Source } from "./protocol";
import { renderReport } from "./render";
import { messageOf } from "./text";

/** What media/report.js sends. A link is an index, so the page cannot ask for any other file. */
type Message = { type: "ready" } | { type: "rerun" } | { type: "open"; index: number };

interface Shown {
  request: Request;
  sources: Source[];
  stale: boolean;
}

export class Panel implements vscode.Disposable {
  private readonly media: vscode.Uri;
  private readonly edits = vscode.workspace.onDidChangeTextDocument((event) => this.followEdit(event));
  private view: vscode.WebviewPanel | undefined;
  private shown: Shown | undefined;

  constructor(
    extension: vscode.Uri,
    private readonly rerun: (request: Request) => Promise<void>,
  ) {
    this.media = vscode.Uri.joinPath(extension, "media");
  }

  /** `stale` says that the source was edited while the report was being made. */
  show(request: Request, result: Result, stale: boolean): void {
    const view = (this.view ??= this.createView());
    const asset = (name: string): string => view.webview.asWebviewUri(vscode.Uri.joinPath(this.media, name)).toString();
    const page = { style: asset("report.css"), script: asset("report.js"), nonce: randomUUID() };
    const { html, sources } = renderReport(result, page);
    this.shown = { request: structuredClone(request), sources, stale };
    view.title = result.title.length > 40 ? `${result.title.slice(0, 39)}…` : result.title;
    view.webview.html = html;
    const coversSource = view.viewColumn !== undefined && view.viewColumn === columnOf(request.argument.uri);
    if (coversSource || !view.visible) view.reveal(coversSource ? vscode.ViewColumn.Beside : undefined, true);
  }

  dispose(): void {
    this.edits.dispose();
    this.view?.dispose();
  }

  private createView(): vscode.WebviewPanel {
    const view = vscode.window.createWebviewPanel(
      "prop.report",
      "Prop",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, enableFindWidget: true, localResourceRoots: [this.media] },
    );
    view.iconPath = vscode.Uri.joinPath(this.media, "file.svg");
    view.webview.onDidReceiveMessage((message: Message) => {
      this.receive(message).catch((error: unknown) => vscode.window.showWarningMessage(messageOf(error)));
    });
    view.onDidDispose(() => (this.view = this.shown = undefined));
    return view;
  }

  private async receive(message: Message): Promise<void> {
    if (!this.shown) return;
    if (message.type === "ready") this.announceStaleness();
    if (message.type === "rerun") await this.rerun(this.shown.request);
    const source = message.type === "open" && this.shown.sources[message.index];
    if (!source) return;
    const document =
      openDocument(source.uri) ?? (await vscode.workspace.openTextDocument(vscode.Uri.parse(source.uri)));
    const { range, firstNonWhitespaceCharacterIndex } = document.lineAt(Math.min(source.line, document.lineCount - 1));
    const start = range.start.with({ character: firstNonWhitespaceCharacterIndex });
    await vscode.window.showTextDocument(document, {
      viewColumn: columnOf(source.uri) ?? columnOf(this.shown.request.argument.uri) ?? vscode.ViewColumn.One,
      selection: new vscode.Range(start, start),
    });
  }

  private followEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (!this.shown || contentChanges.length === 0) return;
    const { request, sources } = this.shown;
    const isHere = (place: { uri: string }): boolean => normalised(place.uri) === document.uri.toString();
    // Only the server knows what is imported, so an edit to any .prop file may matter.
    if (!isHere(request.argument) && (document.languageId !== "prop" || document.isUntitled)) return;
    for (const place of [request.argument, ...sources].filter(isHere)) {
      if (place.line !== undefined) place.line = contentChanges.reduce(lineAfterEdit, place.line);
    }
    this.shown.stale = true;
    this.announceStaleness();
  }

  private announceStaleness(): void {
    void this.view?.webview.postMessage({ stale: this.shown?.stale });
  }
}
