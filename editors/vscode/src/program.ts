// Finds the gramd executable, and decides how it may be run. This file knows nothing of VS Code.

import { accessSync, closeSync, constants, openSync, readSync, realpathSync, statSync } from "node:fs";
import path from "node:path";

export interface Surroundings {
  /** The value of `gramd.path`. Where the workspace is not trusted, it must be the user's own. */
  setting: string;
  folders: string[];
  isTrusted: boolean;
  home: string;
  env: NodeJS.ProcessEnv;
}

export interface Program {
  command: string;
  /** The arguments that start the language server. */
  serverArgs: string[];
  options: { cwd: string; env: NodeJS.ProcessEnv };
}

/** There is no gramd that may be run. The message tells the user why. */
export class NotFound extends Error {}

/** A search path on which no program can be found. An empty one would mean the working directory. */
const NO_PROGRAMS = "/dev/null";

export function findProgram(around: Surroundings): Program {
  const found = candidates(around).filter(isExecutable);
  const command = found.find((file) => objection(file, around) === undefined);
  if (command !== undefined) return launch(command, around);
  if (found[0] !== undefined) {
    throw new NotFound(
      `In Restricted Mode, ${found[0]} is not run, because ${objection(found[0], around) ?? ""}. ` +
        "Trust the workspace, or set gramd.path to an executable outside it.",
    );
  }
  if (around.setting) throw new NotFound(`The setting gramd.path is “${around.setting}”, which names no executable.`);
  throw new NotFound("gramd was not found. Install it, or set gramd.path to where it is.");
}

function candidates({ setting, folders, isTrusted, home, env }: Surroundings): string[] {
  if (setting.startsWith("~/")) return [path.join(home, setting.slice(2))];
  if (path.isAbsolute(setting)) return [setting];
  const relative = setting.replace(/^\$\{workspaceFolder\}/, ".");
  if (relative.includes("/")) return folders.map((folder) => path.join(folder, relative));

  const environments = isTrusted ? folders.map((folder) => path.join(folder, ".venv/bin")) : [];
  // An editor that the desktop starts often lacks these on its path.
  const usual = [".local/bin", ".cargo/bin"].map((folder) => path.join(home, folder));
  return [...environments, ...searchPath(env), ...usual].map((folder) => path.join(folder, setting || "gramd"));
}

/** The folders of the path, without those that depend on the working directory. */
function searchPath(env: NodeJS.ProcessEnv): string[] {
  return (env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
}

function objection(file: string, { isTrusted, folders }: Surroundings): string | undefined {
  if (isTrusted) return undefined;
  // A link in the workspace can name any program, so each step on the way to the file counts.
  const steps = ancestors(file).map(withoutLinks);
  if (folders.map(withoutLinks).some((folder) => steps.some((step) => ancestors(step).includes(folder)))) {
    return "it is in the workspace";
  }
  // The shims of version managers are scripts. They need the path, and choose what to run by it.
  return isScript(file) ? "it is a script that runs other programs" : undefined;
}

function launch(command: string, { isTrusted, folders, env }: Surroundings): Program {
  if (isTrusted) {
    const cwd = folders.find((folder) => statSync(folder, { throwIfNoEntry: false })?.isDirectory()) ?? "/";
    const PATH = searchPath(env).join(path.delimiter) || NO_PROGRAMS;
    return { command, serverArgs: ["lsp"], options: { cwd, env: { ...env, PATH } } };
  }
  // The only other program that gramd runs here is git, and a repository's settings can make git run
  // more. Without git, gramd cannot learn the project's words.
  const options = { cwd: "/", env: { ...env, PATH: NO_PROGRAMS } };
  return { command, serverArgs: ["lsp", "--no-project-words"], options };
}

/** The path and each folder above it. */
function ancestors(file: string): string[] {
  const parent = path.dirname(file);
  return parent === file ? [file] : [file, ...ancestors(parent)];
}

function withoutLinks(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return path.resolve(file);
  }
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.R_OK | constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function isScript(file: string): boolean {
  const start = Buffer.alloc(2);
  const descriptor = openSync(file, "r");
  try {
    readSync(descriptor, start);
  } finally {
    closeSync(descriptor);
  }
  return start.toString() === "#!";
}
