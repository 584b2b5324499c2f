// What the extension reads of the window's settings and folders.

import { homedir } from "node:os";
import { workspace } from "vscode";
import { findProgram, type Program } from "./program";

export const settings = () => workspace.getConfiguration("gramd");

/** Throws `NotFound` if there is none. */
export function programForWorkspace(): Program {
  const setting = workspace.isTrusted ? settings().get("path") : settings().inspect("path")?.globalValue;
  return findProgram({
    setting: typeof setting === "string" ? setting.trim() : "",
    folders: (workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
    isTrusted: workspace.isTrusted,
    home: homedir(),
    env: process.env,
  });
}
