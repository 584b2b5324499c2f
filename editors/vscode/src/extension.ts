// The entry point: registers the commands, and restarts the server when what it depends on changes.

import { commands, type ExtensionContext, Uri, workspace } from "vscode";
import { searchSelection } from "./search";
import { Server } from "./server";

let running: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const server = (running = new Server());
  const restart = () => server.restart();
  context.subscriptions.push(
    commands.registerCommand("gramd.search", searchSelection),
    commands.registerCommand("gramd.fixAll", () =>
      commands.executeCommand("editor.action.sourceAction", { kind: "source.fixAll.gramd", apply: "first" }),
    ),
    commands.registerCommand("gramd.restart", restart),
    commands.registerCommand("gramd.showLog", () => {
      server.log.show();
    }),
    commands.registerCommand("gramd.showInstallation", () =>
      commands.executeCommand("markdown.showPreview", Uri.joinPath(context.extensionUri, "install.md")),
    ),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeWorkspaceFolders(restart),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("gramd")) void restart();
    }),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  await running?.close();
}
