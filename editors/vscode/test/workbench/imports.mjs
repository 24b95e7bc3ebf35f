// Files that are not open. The native server reads them itself, and the WebAssembly one must be given them.
import fs from "node:fs";
import { join } from "node:path";
import { until } from "./workbench.mjs";

export const importScenarios = {
  async "a closed import is read, and followed on disk"(w) {
    w.write("facts.kb", "Rain\n");
    await w.open("importer.prop", 'import "facts.kb"\nquery Rain\n');
    await w.reads(/^query Rain\s*✓ entailed/m);
    w.write("facts.kb", "-Rain\n");
    await w.reads(/^query Rain\s*✗ contradicted/m);
    fs.rmSync(join(w.folder, "facts.kb"));
    await w.editor.locator(".squiggly-error").first().waitFor();
  },

  async "a rename reaches a closed file that imports this one"(w) {
    w.write("user.prop", 'import "defined.prop"\nquery Hail\n');
    await w.open("defined.prop", "Hail\nquery Hail\n");
    await w.reads(/entailed/);
    await w.goTo(1, 2);
    const input = await w.summon(["F2"], w.page.locator(".rename-box input:focus"));
    await input.fill("Sleet");
    await w.press("Enter");
    await w.reads(/^Sleet\n/);
    // VS Code saves the files of a refactoring.
    await until("the importer to change", () => fs.readFileSync(join(w.folder, "user.prop"), "utf8").includes("Sleet"));
  },
};
