// Errors and warnings wait until the cursor leaves the line that is being typed, or typing pauses.
import * as vscode from "vscode";
import type { Typing } from "./typing";

type Publish = (uri: vscode.Uri, diagnostics: vscode.Diagnostic[]) => void;

interface Findings {
  uri: vscode.Uri;
  publish: Publish;
  shown: vscode.Diagnostic[];
  waiting?: vscode.Diagnostic[];
}

export class CalmFindings implements vscode.Disposable {
  private readonly files = new Map<string, Findings>();
  private readonly subscription: vscode.Disposable;

  constructor(private readonly typing: Typing) {
    this.subscription = typing.onDidChange(() => this.files.forEach((findings) => this.update(findings)));
  }

  receive(uri: vscode.Uri, diagnostics: vscode.Diagnostic[], publish: Publish): void {
    const findings = { uri, publish, shown: this.files.get(uri.toString())?.shown ?? [], waiting: diagnostics };
    this.files.set(uri.toString(), findings);
    this.update(findings);
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private update(findings: Findings): void {
    const { uri, shown, waiting, publish } = findings;
    if (!waiting) return;
    if (!this.typing.isUnderWay) {
      findings.shown = waiting;
      findings.waiting = undefined;
      if (waiting.length === 0) this.files.delete(uri.toString());
      publish(uri, waiting);
      return;
    }
    // Nothing new appears, but what has been mended goes at once.
    const remaining = new Set(waiting.map(identity));
    findings.shown = shown.filter((diagnostic) => remaining.has(identity(diagnostic)));
    if (findings.shown.length < shown.length) publish(uri, findings.shown);
  }
}

function identity({ range, message }: vscode.Diagnostic): string {
  return `${range.start.line} ${message}`;
}
