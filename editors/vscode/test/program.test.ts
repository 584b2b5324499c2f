import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterEach, beforeEach, test } from "node:test";
import { findProgram } from "../src/program";

let root = "";
const at = (name) => path.join(root, name);
beforeEach(() => {
  root = mkdtempSync(path.join(tmpdir(), "gramd-"));
  mkdirSync(at("project"));
});
afterEach(() => rmSync(root, { recursive: true }));

function install(name, content = "\x7fELF", mode = 0o755) {
  mkdirSync(path.dirname(at(name)), { recursive: true });
  writeFileSync(at(name), content, { mode });
  return at(name);
}

function find({ PATH = at("bin"), ...rest } = {}) {
  const usual = { setting: "", folders: [at("project")], isTrusted: true, home: at("home"), env: { PATH } };
  return findProgram({ ...usual, ...rest });
}

test("the project's environment comes before the path, and the path before the usual folders", () => {
  assert.throws(find, /gramd was not found/);
  for (const folder of ["home/.cargo/bin", "home/.local/bin", "bin", "project/.venv/bin"]) {
    const installed = install(`${folder}/gramd`);
    assert.equal(find().command, installed);
  }
  assert.equal(find({ isTrusted: false }).command, at("bin/gramd"));
});

test("the setting is absolute, under the home folder, in the workspace, or a name on the path", () => {
  for (const [setting, file] of [
    [at("opt/gramd"), "opt/gramd"],
    ["~/tools/gramd", "home/tools/gramd"],
    ["tools/gramd", "project/tools/gramd"],
    ["${workspaceFolder}/gramd", "project/gramd"],
    ["gramd-next", "bin/gramd-next"],
  ]) {
    const installed = install(file);
    assert.equal(find({ setting }).command, installed);
  }
});

test("a setting that names no executable is an error, though another gramd is installed", () => {
  install("bin/gramd");
  for (const setting of [at("missing"), at("project"), install("text", "", 0o644), "a\0b"]) {
    assert.throws(() => find({ setting }), /names no executable/);
  }
});

test("relative entries of the path are neither searched nor passed on", () => {
  const relative = path.relative(".", path.dirname(install("project/gramd")));
  assert.throws(() => find({ PATH: `${relative}::.` }), /not found/);
  install("bin/gramd");
  assert.equal(find({ PATH: `.::${at("bin")}` }).options.env.PATH, at("bin"));
});

test("nothing in an untrusted workspace is run, by whatever way it is reached", () => {
  install("project/tools/gramd");
  symlinkSync(at("project/tools"), at("into"));
  symlinkSync(at("project"), at("alias"));
  symlinkSync(install("elsewhere/other"), at("project/gramd"));
  for (const way of [
    { PATH: at("project/tools") },
    { PATH: at("into") },
    { PATH: at("project") },
    { PATH: at("project/tools"), folders: [at("alias")] },
    { setting: "tools/gramd" },
    { setting: at("into/gramd") },
  ]) {
    assert.doesNotThrow(() => find(way));
    assert.throws(() => find({ ...way, isTrusted: false }), /it is in the workspace/);
  }
  const outside = install("project-tools/gramd");
  assert.equal(find({ PATH: `${at("into")}:${at("project-tools")}`, isTrusted: false }).command, outside);
});

test("a script is run only for a trusted workspace", () => {
  const shim = install("bin/gramd", "#!/bin/sh\n");
  assert.equal(find().command, shim);
  assert.throws(() => find({ isTrusted: false }), /it is a script/);
});

test("for an untrusted workspace, gramd starts outside it and can find no git", () => {
  install("bin/gramd");
  const git = (isTrusted) => spawnSync("git", ["--version"], find({ PATH: `${at("bin")}:${process.env.PATH}`, isTrusted }).options);
  assert.equal(git(true).status, 0);
  assert.ok(git(false).error);
  assert.equal(find({ isTrusted: false }).options.cwd, "/");
});
