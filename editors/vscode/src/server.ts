// Starts and stops the language server, and keeps the verdicts that it last sent.
import { homedir } from "node:os";
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { isLogic, LOGIC_DOCUMENTS, normalised } from "./documents";
import { locateServer } from "./locate";
import type { Request, Result, Verdicts } from "./protocol";
import { messageOf } from "./text";

export class Server implements vscode.Disposable {
  readonly log = vscode.window.createOutputChannel("Prop", { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when verdicts arrive, and when the server starts or stops. */
  readonly onDidChange = this.changed.event;
  private readonly verdicts = new Map<string, Verdicts>();
  private readonly subscriptions: vscode.Disposable;
  private client: Promise<lsp.LanguageClient | undefined> | undefined;
  private down = false;

  constructor(
    private readonly extensionPath: string,
    private readonly middleware: lsp.Middleware,
  ) {
    const startFor = (document: vscode.TextDocument): void => {
      if (isLogic(document)) this.client ??= this.start();
    };
    this.subscriptions = vscode.Disposable.from(
      this.log,
      this.changed,
      vscode.workspace.onDidOpenTextDocument(startFor),
      vscode.workspace.onDidCloseTextDocument((document) => this.verdicts.delete(document.uri.toString())),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (!this.client) return;
        if (event.affectsConfiguration("prop.serverPath")) void this.restart();
        else if (event.affectsConfiguration("prop")) void this.sendSettings();
      }),
    );
    vscode.workspace.textDocuments.forEach(startFor);
  }

  /** Whether the server could not start, or has ended. */
  get isDown(): boolean {
    return this.down;
  }

  /** The document's verdicts, unless they are for an older text. */
  verdictsOf(document: vscode.TextDocument): Verdicts | undefined {
    const verdicts = this.verdicts.get(document.uri.toString());
    return isLogic(document) && verdicts?.version === document.version ? verdicts : undefined;
  }

  execute({ command, argument }: Request, token: vscode.CancellationToken): Promise<Result | null> {
    return this.request(lsp.ExecuteCommandRequest.method, { command, arguments: [argument] }, token);
  }

  async request<T>(method: string, params: object, token = lsp.CancellationToken.None): Promise<T> {
    const client = await (this.client ??= this.start());
    if (!client?.isRunning()) throw new Error('The prop server is not running. Run "Prop: Restart the Server".');
    return client.sendRequest<T>(method, params, token);
  }

  async hasLiveView(): Promise<boolean> {
    const experimental = (await this.client)?.initializeResult?.capabilities.experimental as unknown;
    return typeof experimental === "object" && experimental !== null && "propView" in experimental;
  }

  /** The path of the `prop` program. Throws if there is none. */
  locate(): string {
    return locateServer({
      setting: vscode.workspace.getConfiguration("prop").get("serverPath", ""),
      extension: this.extensionPath,
      workspace: vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
      home: homedir(),
      searchPath: process.env.PATH ?? "",
    });
  }

  async restart(): Promise<void> {
    this.client = this.stop().then(() => this.start());
    await this.client;
  }

  async stop(): Promise<void> {
    const client = await this.client;
    await client?.dispose().catch((error: unknown) => this.log.warn(messageOf(error)));
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async start(): Promise<lsp.LanguageClient | undefined> {
    try {
      const command = this.locate();
      this.log.info(`Starting ${command}`);
      const client = this.createClient(command);
      await client.start().catch((error: unknown) => {
        throw new Error(
          `The prop server (${command}) did not start: ${messageOf(error)}. ` +
            "Install the .vsix built for this platform, or name another program in the setting prop.serverPath.",
        );
      });
      return client;
    } catch (error) {
      this.setDown(true);
      void this.offerHelp(messageOf(error));
      return undefined;
    }
  }

  private createClient(command: string): lsp.LanguageClient {
    const options: lsp.LanguageClientOptions = {
      documentSelector: LOGIC_DOCUMENTS,
      outputChannel: this.log,
      revealOutputChannelOn: lsp.RevealOutputChannelOn.Never,
      initializationOptions: () => ({
        ...settings(),
        showsReports: true,
        asksForChoices: true,
        verdictNotifications: true,
      }),
      middleware: this.middleware,
    };
    const client = new lsp.LanguageClient("prop", "Prop", { command, args: ["lsp"] }, options);
    client.onDidChangeState(({ newState }) => {
      this.setDown(newState === lsp.State.Stopped || newState === lsp.State.StartFailed);
    });
    client.onNotification("prop/verdicts", (verdicts: Verdicts) => {
      this.verdicts.set(normalised(verdicts.uri), verdicts);
      this.changed.fire();
    });
    return client;
  }

  private async sendSettings(): Promise<void> {
    const client = await this.client;
    if (!client?.isRunning()) return;
    await client.sendNotification(lsp.DidChangeConfigurationNotification.type, { settings: settings() });
  }

  private setDown(down: boolean): void {
    this.down = down;
    if (down) this.verdicts.clear();
    this.changed.fire();
  }

  private async offerHelp(problem: string): Promise<void> {
    this.log.error(problem);
    const choice = await vscode.window.showErrorMessage(problem, "Open Settings", "Try Again", "Show Log");
    if (choice === "Open Settings")
      await vscode.commands.executeCommand("workbench.action.openSettings", "prop.serverPath");
    if (choice === "Try Again") await this.restart();
    if (choice === "Show Log") this.log.show();
  }
}

function settings(): { prop: unknown } {
  return { prop: vscode.workspace.getConfiguration().get("prop") };
}
