// Runs the server's commands and shows what they return: a report in the panel, or a file in a new editor.
import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import { openDocument, showUnsaved } from "./documents";
import { Panel } from "./panel";
import type { Request } from "./protocol";
import type { Server } from "./server";
import { messageOf } from "./text";

export class Reports implements vscode.Disposable {
  private readonly panel: Panel;
  private latest: vscode.CancellationTokenSource | undefined;

  constructor(
    private readonly server: Server,
    extension: vscode.Uri,
  ) {
    this.panel = new Panel(extension, (request) => this.run(request));
  }

  async run(request: Request): Promise<void> {
    // There is one panel, so a slow report must not replace one that was asked for later.
    this.latest?.cancel();
    const { token } = (this.latest = new vscode.CancellationTokenSource());
    const { uri } = request.argument;
    const version = openDocument(uri)?.version;
    try {
      const result = await this.server.execute(request, token);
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
