// Presents the commit message box to the server as a file in its repository, so that the settings
// which the commit-msg hook will use hold for it too.

import path from "node:path";
import { Uri } from "vscode";

export const COMMIT_BOX = { scheme: "vscode-scm", language: "scminput" };

export class CommitBoxUris {
  private readonly boxes = new Map<string, Uri>();

  readonly code2Protocol = (uri: Uri): string => {
    const root = uri.scheme === COMMIT_BOX.scheme ? new URLSearchParams(uri.query).get("rootUri") : null;
    if (root === null) return uri.toString();
    // No editor's file has a host in its address, so this cannot be taken for one.
    const file = path.posix.join(Uri.parse(root).path, "COMMIT_EDITMSG");
    const address = Uri.from({ scheme: "file", authority: "localhost", path: file }).toString();
    this.boxes.set(address, uri);
    return address;
  };

  readonly protocol2Code = (address: string): Uri => this.boxes.get(address) ?? Uri.parse(address);
}
