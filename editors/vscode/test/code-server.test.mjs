// The cache of code-server, filled by stand-ins for npm and micromamba.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const SCRIPT = fileURLToPath(new URL("code-server.sh", import.meta.url));
const PAGE = "node_modules/code-server/workbench.html";
const NODE = "runtime/bin/node";
const MICROMAMBA = `#!/bin/sh
mkdir -p runtime/bin
echo node >${NODE}
`;
// It pauses so that a second install has time to overlap.
const NPM = `#!/bin/sh
case "$*" in *--save-exact*) ;; *) exit ;; esac
echo install >>../installs
mkdir -p node_modules/code-server/lib/vscode/extensions
sleep 0.3
echo page >${PAGE}
`;

function emptyCache(t) {
  const root = fs.mkdtempSync(join(tmpdir(), "prop-cache-"));
  t.after(() => fs.rmSync(root, { recursive: true }));
  fs.writeFileSync(join(root, "npm"), NPM, { mode: 0o755 });
  fs.writeFileSync(join(root, "micromamba"), MICROMAMBA, { mode: 0o755 });
  const env = { ...process.env, PATH: root + delimiter + process.env.PATH };
  return {
    page: join(root, "cache", PAGE),
    node: join(root, "cache", NODE),
    fill: () => promisify(execFile)("bash", [SCRIPT, join(root, "cache")], { env }),
    installs: () => fs.readFileSync(join(root, "installs"), "utf8").trim().split("\n").length,
  };
}

test("runs at the same time and later runs share one install", async (t) => {
  const cache = emptyCache(t);
  await Promise.all([cache.fill(), cache.fill()]);
  await cache.fill();
  assert.equal(cache.installs(), 1);
});

test("a copy with a file missing or cut short is replaced", async (t) => {
  const cache = emptyCache(t);
  await cache.fill();
  for (const damage of [fs.rmSync, fs.truncateSync]) {
    for (const file of ["page", "node"]) {
      damage(cache[file]);
      await cache.fill();
      assert.equal(fs.readFileSync(cache[file], "utf8"), `${file}\n`);
    }
  }
});
