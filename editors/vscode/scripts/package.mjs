// Builds a .vsix with the server and the examples inside: npm run package -- [--target PLATFORM] [--out FILE]
import { createVSIX } from "@vscode/vsce";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import "./bundle.mjs";

/** @type {Record<string, string>} */
const RUST_TARGETS = {
  "linux-x64": "x86_64-unknown-linux-gnu",
  "linux-arm64": "aarch64-unknown-linux-gnu",
  "darwin-x64": "x86_64-apple-darwin",
  "darwin-arm64": "aarch64-apple-darwin",
  "win32-x64": "x86_64-pc-windows-msvc",
  "win32-arm64": "aarch64-pc-windows-msvc",
};
const host = `${process.platform}-${process.arch}`;
const repository = resolve("../..");
// npm runs scripts in the package's folder, but the caller's paths start from where the caller stands.
const caller = process.env.INIT_CWD ?? ".";
const stage = fs.mkdtempSync(join(tmpdir(), "prop-vsix-"));
// vsce ends the process itself on some errors.
process.on("exit", () => fs.rmSync(stage, { recursive: true }));

try {
  const { values } = parseArgs({ options: { target: { type: "string" }, out: { type: "string" } } });
  const target = values.target ?? host;
  const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
  const packagePath = values.out
    ? resolve(caller, values.out)
    : join(repository, "dist", `prop-${manifest.version}-${target}.vsix`);

  stageFiles(process.env.PROP_BIN ? resolve(caller, process.env.PROP_BIN) : buildServer(target), target);
  fs.mkdirSync(dirname(packagePath), { recursive: true });
  await createVSIX({ cwd: stage, packagePath, target, dependencies: false, allowMissingRepository: true });
} catch (error) {
  console.error(`Could not build the .vsix: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}

/** @param {string} target @returns {string} the path of the binary */
function buildServer(target) {
  const args = ["build", "--release", "--locked", "--bin", "prop", "--message-format", "json-render-diagnostics"];
  if (target !== host) {
    const triple = RUST_TARGETS[target];
    if (!triple) throw new Error(`--target must be one of ${Object.keys(RUST_TARGETS).join(", ")}`);
    args.push("--target", triple);
  }
  const output = execFileSync("cargo", args, {
    cwd: repository,
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const messages = output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return messages.findLast((message) => message.executable).executable;
}

/** @param {string} server @param {string} target @returns {void} */
function stageFiles(server, target) {
  const own = ["package.json", "README.md", "language-configuration.json", "media", "syntaxes"];
  for (const name of [...own, "out/extension.js", "out/webview.js", "out/THIRD-PARTY.txt"]) {
    fs.cpSync(name, join(stage, name), { recursive: true });
  }
  for (const name of ["LICENSE", "examples"]) {
    fs.cpSync(join(repository, name), join(stage, name), { recursive: true });
  }
  const bundled = join(stage, "server", target.startsWith("win32") ? "prop.exe" : "prop");
  fs.mkdirSync(dirname(bundled));
  fs.copyFileSync(server, bundled);
  fs.chmodSync(bundled, 0o755);
}
