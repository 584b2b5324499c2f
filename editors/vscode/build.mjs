// Bundles the extension into out/extension.js, and writes the licences of all that is in it.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outfile: "out/extension.js",
  bundle: true,
  external: ["vscode"],
  platform: "node",
  target: "node20",
  metafile: true,
});

/**
 * @param {string} folder
 * @returns {string[]}
 */
function licencesIn(folder) {
  const names = readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
  if (names.length === 0) throw new Error(`${folder} has no licence file`);
  return names.sort().map((name) => readFileSync(`${folder}/${name}`, "utf8").trim());
}

const packages = Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
const sections = [
  ["gramd, under either of these licences", ...licencesIn("../..")],
  ...[...new Set(packages)].sort().map((folder) => [folder.replace(/.*node_modules\//, ""), ...licencesIn(folder)]),
];
writeFileSync("out/LICENSE.txt", `${sections.map((parts) => parts.join("\n\n")).join(`\n\n${"=".repeat(79)}\n`)}\n`);
