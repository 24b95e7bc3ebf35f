// Bundles the extension and its panels' script into out/, with the licences of the packages that end up inside it.
import { buildSync } from "esbuild";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const { metafile } = buildSync({
  entryPoints: ["src/extension.ts"],
  outfile: "out/extension.js",
  bundle: true,
  minify: true,
  metafile: true,
  external: ["vscode"],
  platform: "node",
  target: "node20",
});

buildSync({ entryPoints: ["src/webview.ts"], outfile: "out/webview.js", bundle: true, minify: true, target: "es2023" });

const packages = Object.keys(metafile.inputs).flatMap(
  (file) => file.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? [],
);
writeFileSync("out/THIRD-PARTY.txt", [...new Set(packages)].sort().map(notice).join("\n\n"));

/** @param {string} folder @returns {string} */
function notice(folder) {
  const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!licence) throw new Error(`${folder} has no licence file`);
  return `${folder.replace(/^.*node_modules\//, "")}\n\n${readFileSync(join(folder, licence), "utf8")}`;
}
