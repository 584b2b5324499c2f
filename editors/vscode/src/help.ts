// Tells the user that gramd cannot run, and what to do about it.

import { commands, window, workspace } from "vscode";
import { NotFound } from "./program";
import { messageOf, withoutLinks } from "./text";

export async function reportFailure(error: unknown): Promise<void> {
  const buttons = new Map<string, [command: string, ...args: string[]]>();
  if (error instanceof NotFound) {
    buttons.set("How to Install", ["gramd.showInstallation"]);
    buttons.set("Set the Path", ["workbench.action.openSettings", "gramd.path"]);
    if (!workspace.isTrusted) buttons.set("Manage Trust", ["workbench.trust.manage"]);
  } else {
    buttons.set("Show the Log", ["gramd.showLog"]);
  }
  buttons.set("Try Again", ["gramd.restart"]);
  const pressed = await window.showErrorMessage(withoutLinks(messageOf(error)), ...buttons.keys());
  const action = buttons.get(pressed ?? "");
  if (action) await commands.executeCommand(...action);
}
