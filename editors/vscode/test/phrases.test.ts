import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { after, before, test } from "node:test";
import { findPhrases, inPlaceOf, queriesFor } from "../src/phrases";
import { withoutLinks } from "../src/text";

const home = mkdtempSync(`${tmpdir()}/gramd-`);
const options = { cwd: home, env: { ...process.env, GRAMD_HOME: home } };
const program = { command: process.env.GRAMD ?? "gramd", serverArgs: [], options };
const gramd = (...args) => spawnSync(program.command, args, { ...options, encoding: "utf8" });

before(() => {
  writeFileSync(`${home}/counts`, "depends on the\t90\ndepends upon the\t20\ndepends of the\t2\none of the\t500\n");
  const built = gramd("index", "build", "--counts", "counts", "-o", "small.gramd");
  assert.equal(built.status, 0, built.stderr);
  writeFileSync(`${home}/gramd.toml`, 'index = "small.gramd"');
});

after(() => {
  gramd("daemon", "stop");
  rmSync(home, { recursive: true });
});

const counted = async (input) => (await findPhrases(program, input)).filter(({ count }) => count).map(({ text }) => text);

test("a pattern gives its matches", async () => {
  assert.deepEqual(await counted("depends ? the"), ["depends on the", "depends upon the", "depends of the"]);
});

test("plain words come first, and then the phrases that differ from them in a word", async () => {
  assert.deepEqual(await counted("depends of\nthe"), ["depends of the", "one of the", "depends on the", "depends upon the"]);
  assert.deepEqual(queriesFor("word"), ["word"]);
});

test("an input is never taken for a flag", async () => {
  assert.deepEqual(await counted("--help"), []);
});

test("a wrong pattern and a program that fails are errors", async () => {
  await assert.rejects(findPhrases(program, "depends [ on"), /\[/);
  await assert.rejects(findPhrases({ ...program, command: "/bin/false" }, "depends"), /failed/);
  await assert.rejects(findPhrases({ ...program, command: "/bin/echo" }, "depends"), /no answer/);
});

test("a phrase keeps the capitals and the outer spaces of the selection", () => {
  assert.equal(inPlaceOf(" Depends of the\n", "depends on the"), " Depends on the\n");
  assert.equal(inPlaceOf("At GitHub", "on github"), "On GitHub");
  assert.equal(inPlaceOf("I think", "we think"), "we think");
  assert.equal(inPlaceOf("costs", "costs $&"), "costs $&");
  assert.equal(inPlaceOf("", "on the"), "on the");
});

test("a message holds no link", () => {
  assert.equal(withoutLinks("[here](command:gramd.restart)"), "[here] (command:gramd.restart)");
});
