// What a user must be able to do, each from an empty workbench with files of its own.
import assert from "node:assert/strict";
import fs from "node:fs";
import { join } from "node:path";
import { until } from "./workbench.mjs";

const RAIN = "Rain -> Wet\nRain\nquery Wet\n";

export const scenarios = {
  async "a query has one coloured hint, a mark and a status, which follow an edit"(w) {
    await w.open("hint.prop", RAIN);
    await w.reads(/^query Wet\s*✓ entailed\s*$/m);
    await w.mark("entailed");
    await w.coloured("entailed", "entailed");
    await w.sees(w.statusBar, /1 entailed/);
    await w.goTo(2, 1);
    await w.type("not ");
    await w.reads(/^query Wet\s*\S undetermined\s*$/m);
    await w.mark("undetermined");
    await w.coloured("undetermined", "undetermined");
    await w.lens("show both models").waitFor();
    await w.sees(w.statusBar, /1 undetermined/);
  },

  async "an error is underlined and explained"(w) {
    await w.open("error.prop", "(Rain and Cold\n\nWet\nquery Wet\n");
    await w.editor.locator(".squiggly-error").first().waitFor();
    await w.hover(/clos/);
    await w.reads(/entailed.*provisional/);
  },

  async "a hover shows the CNF"(w) {
    await w.open("hover.prop", RAIN);
    await w.goTo(1, 7);
    await w.hover(/(not |¬)Rain (or|∨) Wet/);
  },

  async "a proof's links follow edits"(w) {
    await w.open("lens.prop", `# Weather\n${RAIN}`);
    await w.reads(/entailed/);
    await w.command("Prop: Prove with a Method…");
    await w.choice("resolution").click();
    await w.reportSays(/entailed/i);
    await w.focused("lens.prop");
    assert.equal(await w.report.locator("#stale").isVisible(), false);

    await w.goTo(1, 1);
    await w.press("Enter", "Enter");
    await w.report.locator("#stale").waitFor();
    await w.report
      .locator("[data-source]", { hasText: /Rain -> Wet/ })
      .first()
      .click();
    await w.sees(w.statusBar, /Ln 4, Col 1/);
    await w.report.locator("#rerun").click();
    await w.reportSays(/line 5/);
    await w.report.locator("#stale").waitFor({ state: "hidden" });
  },

  async "Run again stays with its query, and says when that is gone"(w) {
    await w.open("again.prop", "A\n? A; ? B\n? not A\n");
    await w.reads(/entailed/);
    await w.goTo(2, 7);
    await w.command("Prop: Show CNF Steps");
    await w.reportSays(/not B/);
    await w.goTo(2, 1);
    await w.type("? A; ? A; ");
    await w.report.locator("#rerun").click();
    await w.report.locator("#stale").waitFor({ state: "hidden" });
    await w.reportSays(/not B/);
    await w.press("Escape");
    await w.focused("again.prop");
    await w.press("Control+Shift+k");
    await w.report.locator("#rerun").click();
    await w.sees(w.notifications, /no longer where it was/);
    await w.reportSays(/not B/);
    await w.command("Notifications: Clear All Notifications");
  },

  async "a new report opens at its top"(w) {
    await w.open("scroll.prop", "forall i in 1..90: P(i) -> P(i + 1)\nforall i in 1..90: Q(i) or P(i)\n");
    await w.command("Prop: Show the Knowledge Base in CNF");
    await w.reportSays(/Q\(1\)/);
    const main = w.report.locator("main");
    assert.equal(await main.evaluate((it) => Object.assign(it, { scrollTop: 200 }).scrollTop), 200);
    await w.command("Prop: Show CNF Steps");
    await w.reportSays(/^CNF of forall/);
    assert.deepEqual(await main.evaluate((it) => [it.scrollTop, it.scrollHeight > it.clientHeight]), [0, true]);
  },

  async "a symbol's name becomes the symbol when a space follows"(w) {
    await w.open("symbols.prop", RAIN);
    await w.reads(/entailed/);
    await w.goTo(4, 1);
    await w.type("\\neg Rain \\to Wet \\nothing Rain");
    await w.reads(/^¬ Rain → Wet \\nothing Rain$/m);
  },

  async "an action inserts the negated query"(w) {
    await w.open("negate.prop", RAIN);
    await w.reads(/entailed/);
    await w.goTo(3, 8);
    await w.codeAction("Insert negated query");
    await w.reads(/^query Wet.*entailed\s*\nsuppose not \(?Wet\)?\s*\S contradiction/m);
  },

  async "an action asks which method to run"(w) {
    await w.open("method.prop", RAIN);
    await w.reads(/entailed/);
    await w.goTo(3, 8);
    await w.codeAction("Prove with a method…");
    await w.page.locator(".quick-input-list .monaco-list-row", { hasText: "dpll" }).click();
    await w.reportSays(/by dpll/);
  },

  async "completion offers atoms and symbols"(w) {
    await w.open("complete.prop", 'atom Umbrella "I carry an umbrella"\n');
    const suggestion = (text) => w.page.locator(".suggest-widget.visible .monaco-list-row.focused", { hasText: text });
    await w.goTo(2, 1);
    await w.type("Umb");
    await w.summon(["Control+Space"], suggestion("Umbrella"));
    await w.press("Tab");
    await w.type(" \\and");
    await w.summon(["Control+Space"], suggestion("\\and"));
    await w.press("Tab");
    await w.reads(/^Umbrella ∧\s*$/m);
    // Most lines end in an atom, which Enter must not turn into a longer one.
    await w.type(" U");
    await w.summon(["Control+Space"], suggestion("Umbrella"));
    await w.press("Enter");
    await w.type("Rain");
    await w.reads(/^Umbrella ∧ U\nRain/m);
  },

  async "rename changes every use"(w) {
    await w.open("rename.prop", RAIN);
    await w.reads(/entailed/);
    await w.goTo(1, 2);
    const input = await w.summon(["F2"], w.page.locator(".rename-box input:focus"));
    await input.fill("Storm");
    await w.press("Enter");
    await w.reads(/^Storm -> Wet\nStorm\nquery Wet/);
  },

  async "a quick fix mends a typo"(w) {
    await w.open("fix.prop", "Rain -> Wett\nRain\nWet -> Slippery\nquery Wet\n");
    await w.editor.locator(".squiggly-warning").first().waitFor();
    await w.goTo(1, 10);
    await w.codeAction(/\bWet\b/);
    await w.reads(/^Rain -> Wet\n[^]*query Wet\s*✓ entailed/);
  },

  async "formatting tidies the spacing"(w) {
    await w.open("format.prop", "Rain->Wet\n   Rain\nquery   Wet\n");
    await w.reads(/entailed/);
    await w.command("Format Document");
    await w.reads(/^Rain -> Wet\nRain\nquery Wet/);
  },

  async "an atom that looks like markup stays text"(w) {
    const atom = '"<img src=x>](command:x)"';
    const asText = /"<img src=x>\]\(command:x\)"/;
    await w.open("markup.prop", `${atom}\nquery ${atom}\n`);
    await w.reads(/entailed/);
    for (const [line, column] of [
      [1, 3],
      [2, 2],
    ]) {
      await w.goTo(line, column);
      const hover = await w.hover(asText);
      assert.equal(await hover.locator('img, a[data-href^="command:x"]').count(), 0);
      await w.press("Escape");
    }
    await w.lens("show why").click();
    await w.reportSays(asText);
    assert.equal(await w.report.locator("img, a").count(), 0);
  },

  async "a course file is claimed, and configuration is not"(w) {
    const language = w.page.locator('[id="status.editor.mode"]');
    await w.open("my.cnf", "[mysqld]\nport = 3306\n");
    await w.open("openssl.cnf", "HOME = .\n\n[ req ]\ndefault_bits = 2048\n");
    await w.open("build.prop", "ro.build.type=user\n");
    await w.sees(language, /Properties/);
    await w.open("course.cnf", "-P Q\nP\n# query: Q\n");
    await w.reads(/query: Q\s*✓ entailed/);
    await w.sees(language, /course format/);
    // By now the earlier files have had their turn.
    for (const name of ["my.cnf", "openssl.cnf"]) {
      await w.open("build.prop");
      await w.sees(language, /Properties/);
      await w.open(name);
      await w.sees(language, /Plain Text/);
    }
  },

  async "any file can be treated as logic"(w) {
    await w.open("input.txt", "TELL\np => q; p;\nASK\nq\n");
    await w.command("Prop: Treat This File as a Logic File");
    await w.reads(/✓ entailed/);
  },

  async "a new file shows a verdict at once, and gets more"(w) {
    await w.command("Prop: New Logic File");
    await w.focused("Untitled-1");
    await w.reads(/^query Wet\s*✓ entailed/m);
    await w.type("P -> Q\nP\n? Q");
    await w.reads(/^P -> Q\nP\n\? Q\s*✓ entailed/m);
  },

  async "the palette's reports open"(w) {
    await w.open("palette.prop", `${RAIN}task cold: Wet -> Cold\n`);
    await w.reads(/entailed/);
    await w.command("Prop: Prove with a Method…");
    await w.choice("truth-table").click();
    await w.reportSays(/truth.table/i);
    await w.command("Prop: Show CNF Steps");
    await w.reportSays(/(not |¬)Rain (or|∨) Wet/);
    await w.command("Prop: Preview Handout");
    await w.reportSays(/1 point/);
  },

  async "a command takes the statement at the cursor, or asks which query"(w) {
    await w.open("line.prop", "A -> B; B -> C\n? A; ? A -> C\n");
    await w.reads(/entailed/);
    await w.goTo(1, 10);
    await w.command("Prop: Show CNF Steps");
    await w.reportSays(/CNF of B -> C/);
    // The reason opens in the live view, and these tests read one panel at a time.
    await w.page.locator(".tab", { hasText: "CNF of B -> C" }).click({ button: "middle" });
    await w.page.locator("iframe.webview").waitFor({ state: "detached" });
    await w.command("Prop: Show Why");
    await w.choice("? A -> C").click();
    await w.sees(w.report.locator("h1"), /A -> C/);
  },

  async "a slow report can be cancelled"(w) {
    await w.configure({ "prop.proveTimeout": 3600 });
    await w.open(
      "pigeons.prop",
      "forall p in 1..21: exists h in 1..20: In(p, h)\n" +
        "forall h in 1..20, p in 1..21, q in p + 1..21: not In(p, h) or not In(q, h)\n? In(1, 1)\n",
    );
    await w.lens("try for longer").click();
    const progress = w.statusBar.getByText("Reasoning");
    await progress.waitFor();
    await w.notifications.getByRole("button", { name: "Cancel" }).click();
    await progress.waitFor({ state: "hidden" });
    assert.equal(await w.page.locator(".tabs-container .tab").count(), 1);
    await w.configure({});
  },

  async "a starter file counts its open tasks"(w) {
    await w.open("starter.prop", 'problem "Rain" {\n  task rule: ...\n  Rain\n  query Wet\n}\n');
    await w.lens("1 open task").waitFor();
    await w.sees(w.statusBar, /\(provisional\)/);
    await w.sees(w.statusBar, /1 open task/);
    await w.mark("unknown");
  },

  async "models are drawn as a grid"(w) {
    await w.open(
      "grid.prop",
      "forall r in 1..3, c in 1..3 where r == c: On(r, c)\natmost 3 r in 1..3, c in 1..3: On(r, c)\n",
    );
    await w.command("Prop: Show Models");
    await until("nine cells", async () => (await w.report.locator(".grid td").count()) === 9);
  },

  async "an export opens unsaved, beside a file of the same name"(w) {
    w.write("export.cnf", "kept\n");
    await w.open("export.prop", RAIN);
    await w.command("Prop: Convert or Export…");
    await w.choice("dimacs").click();
    await w.reads(/p cnf 2 2/);
    await w.page.locator(".tab.active.dirty", { hasText: "export-2.cnf" }).waitFor();
  },

  async "a bundled example finds its import"(w) {
    await w.command("Prop: Open an Example…");
    await w.sees(w.page.locator(".quick-input-list .monaco-list-row.focused"), /modus_ponens.*Start here/s);
    await w.type("wumpus.prop");
    await w.choice("wumpus.prop").click();
    await w.reads(/^import "/m);
    await w.sees(w.statusBar, /\d entailed/);
    assert.doesNotMatch(await w.statusBar.innerText(), /provisional/);
  },

  async "a setting applies without a restart"(w) {
    await w.configure({ "prop.check": "manual" });
    await w.open("manual.prop", RAIN);
    await until("an edit to go unchecked", async () => {
      await w.press("Control+End", "Enter");
      return /not checked/.test(await w.statusBar.innerText());
    });
    await w.press("Control+Home");
    await w.command("Prop: Check Now");
    await w.reads(/✓ entailed/);
    await w.configure({});
  },

  async "a missing server is explained, and a restart recovers"(w) {
    await w.open("missing.prop", RAIN);
    await w.reads(/entailed/);
    const elsewhere = join(w.folder, "elsewhere");
    await w.configure({ "prop.serverPath": elsewhere });
    await w.sees(w.notifications, /prop\.serverPath names ".*elsewhere", which is not a program/);
    await w.sees(w.notifications, /Open Settings/);
    await w.sees(w.statusBar, /prop is not running/);
    await w.reads(/^query Wet$/m);

    fs.symlinkSync(process.env.PROP_BIN, elsewhere);
    await w.command("Prop: Restart the Server");
    await w.reads(/✓ entailed/);
    await w.lens("show why").click();
    await w.reportSays(/Rain -> Wet/);
    await w.configure({});

    // This build cannot write logs, so only the choice of channel shows.
    await w.command("Prop: Show the Server's Log");
    const channel = w.page.getByLabel("Switch Output").first();
    await until("the log", async () => (await channel.inputValue()) === "Prop");
  },
};
