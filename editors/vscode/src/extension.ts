// Wires the extension's parts together.
import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { CourseFiles } from "./courseFiles";
import { Marks } from "./marks";
import { Reports } from "./reports";
import { Server } from "./server";
import { Status } from "./status";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server: Server = new Server(context.extensionPath, (request) => reports.run(request));
  const reports = new Reports(server, context.extensionUri);
  const courseFiles = new CourseFiles(server, context.workspaceState);
  context.subscriptions.push(
    server,
    reports,
    courseFiles,
    new Marks(server, context.extensionUri),
    new Status(server),
    registerCommands(context, server, reports, courseFiles),
  );
  running = server;
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
