// Runs the server's commands and shows what they return: a report in the panel, or a file in a new editor.
import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import { withChoice } from "./choices";
import { openDocument, showUnsaved } from "./documents";
import { Panel } from "./panel";
import type { Request } from "./protocol";
import type { Server } from "./server";
import { messageOf } from "./text";

const ANNOUNCE_AFTER_MS = 500;

export class Reports implements vscode.Disposable {
  private readonly panel: Panel;
  private latest: vscode.CancellationTokenSource | undefined;

  constructor(
    private readonly server: Server,
    extension: vscode.Uri,
  ) {
    this.panel = new Panel(extension, (request) => this.run(request));
  }

  async run(asked: Request): Promise<void> {
    const request = await withChoice(asked);
    if (!request) return;
    // There is one panel, so a slow report must not replace one that was asked for later.
    this.latest?.cancel();
    const cancellation = (this.latest = new vscode.CancellationTokenSource());
    const { token } = cancellation;
    const { uri } = request.argument;
    const version = openDocument(uri)?.version;
    try {
      const result = await offeringCancel(this.server.execute(request, token), cancellation);
      if (!result || token.isCancellationRequested) return;
      if (result.file) await showUnsaved(result.file, vscode.Uri.parse(uri));
      else this.panel.show(request, result, openDocument(uri)?.version !== version);
    } catch (error) {
      const cancelled = error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled;
      if (!cancelled && !token.isCancellationRequested) void vscode.window.showWarningMessage(messageOf(error));
    }
  }

  dispose(): void {
    this.latest?.cancel();
    this.panel.dispose();
  }
}

/** Shows a Cancel button while slow work runs. The server's own progress is only a word in the status bar. */
function offeringCancel<T>(work: Promise<T>, cancellation: vscode.CancellationTokenSource): Promise<T> {
  const options = { location: vscode.ProgressLocation.Notification, title: "Prop is reasoning…", cancellable: true };
  const announcement = setTimeout(() => {
    void vscode.window.withProgress(options, (_, button) => {
      button.onCancellationRequested(() => cancellation.cancel());
      return Promise.allSettled([work]);
    });
  }, ANNOUNCE_AFTER_MS);
  return work.finally(() => clearTimeout(announcement));
}
