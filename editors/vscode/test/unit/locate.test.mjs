import assert from "node:assert/strict";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { after, test } from "node:test";
import { locateServer } from "../../src/locate.ts";

const root = fs.mkdtempSync(join(tmpdir(), "prop-locate-"));
after(() => fs.rmSync(root, { recursive: true }));

function program(name, mode = 0o755) {
  const file = join(root, name);
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.writeFileSync(file, "", { mode });
  return file;
}

const [bundled, onPath, own] = ["extension/server/prop", "bin/prop", "own/prop"].map((name) => program(name));
const everywhere = { setting: "", extension: join(root, "extension"), home: root, searchPath: dirname(onPath) };
const locate = (places) => locateServer({ ...everywhere, ...places });

test("the setting beats the bundled server, which beats the PATH", () => {
  assert.equal(locate({ setting: own }), own);
  assert.equal(locate({}), bundled);
  assert.equal(locate({ extension: root }), onPath);
});

test("the setting may be a name, or start from the home folder or the workspace", () => {
  assert.equal(locate({ setting: "prop" }), onPath);
  assert.equal(locate({ setting: "~/own/prop" }), own);
  assert.equal(locate({ setting: "own/prop", workspace: root }), own);
});

test("a wrong setting is reported rather than passed over", () => {
  for (const setting of [join(root, "absent"), root, program("notes.txt", 0o644), "own/prop"]) {
    assert.throws(() => locate({ setting }), /prop\.serverPath names .* clear it/);
  }
});

test("a relative entry of the PATH is not searched", () => {
  const searchPath = relative(".", dirname(onPath));
  assert.equal(locate({ extension: root, searchPath }), undefined);
});
