// What holds still while a line is typed.
import assert from "node:assert/strict";
import { until } from "./workbench.mjs";

const WEATHER = "Rain -> Wet\n\nCold\nquery Wet\n";
const SENTENCE = "Cold -> (Rain and Wind) or Wet";
/** Long enough for the server to answer each key. */
const KEY_MS = 150;

/** From now on, notes each new look of the query's hint and mark, each new place of its line, and each squiggle. */
async function watch(w) {
  const seen = await w.editor.evaluateHandle((editor) => {
    const lists = { words: [], colours: [], marks: [], tops: [], errors: [] };
    const note = (list, value) => value !== undefined && list.at(-1) !== value && list.push(value);
    const all = (selector) => [...editor.querySelectorAll(selector)];
    const look = () => {
      const line = all(".view-line").findLast(({ textContent }) => textContent.startsWith("query"));
      const hint = [...(line?.firstChild.children ?? [])].findLast(({ textContent }) => /\w{8}/.test(textContent));
      const mark = all(".glyph-margin-widgets > div").map((it) => globalThis.getComputedStyle(it).backgroundImage);
      note(lists.words, line?.textContent.replace(/\s+/g, " ").trim());
      note(lists.colours, hint && globalThis.getComputedStyle(hint).color);
      note(lists.marks, /[a-z]+(?=-(dark|light))/.exec(mark.join())?.[0]);
      note(lists.tops, line?.offsetTop);
      note(lists.errors, all(".squiggly-error").length);
      if (editor.isConnected && !lists.ended) globalThis.requestAnimationFrame(look);
    };
    look();
    return lists;
  });
  return () => seen.evaluate((lists) => Object.assign(lists, { ended: true }));
}

async function open(w, name, pause) {
  await w.configure({ "prop.typingPause": pause });
  await w.open(name, WEATHER);
  await w.lens("show both models").waitFor();
  await w.coloured("undetermined", "undetermined");
  await w.mark("undetermined");
  await w.goTo(2, 1);
}

export const typingScenarios = {
  async "while a sentence is typed, a verdict changes its look twice, and nothing else moves"(w) {
    await open(w, "calm.prop", 3600);
    const seen = await watch(w);
    await w.type(SENTENCE, KEY_MS);
    await w.mark("unknown");
    await w.press("Escape", "ArrowDown");
    await w.coloured("entailed", "entailed");
    await w.lens("show why").waitFor();
    const { words, colours, marks, tops, errors } = await seen();
    assert.deepEqual(words, ["query Wet? undetermined", "query Wet✓ entailed"]);
    assert.deepEqual(marks, ["undetermined", "unknown", "entailed"]);
    assert.deepEqual([colours.length, tops.length, errors], [3, 1, [0]]);
    await w.configure({});
  },

  async "with no pause set, verdicts and errors follow each key"(w) {
    await open(w, "eager.prop", 0);
    await w.type("Cold Rain");
    await w.reads(/provisional/);
    await w.editor.locator(".squiggly-error").first().waitFor();
    await w.configure({});
  },

  async "a pause shows the errors, and no lens goes while its query is broken"(w) {
    await open(w, "pause.prop", 0.2);
    await w.goTo(4, 10);
    const seen = await watch(w);
    await w.type(" or");
    await w.editor.locator(".squiggly-error").first().waitFor();
    await until("the lens to give way", async () => (await w.lens("show both models").count()) === 0);
    await w.type(" Cold");
    await w.coloured("entailed", "entailed");
    await w.lens("show why").waitFor();
    assert.equal((await seen()).tops.length, 1);
    await w.configure({});
  },

  async "a line is tinted only on request"(w) {
    const tinted = () =>
      w.editor
        .locator(".view-overlays .cdr")
        .evaluateAll((all) => all.filter((it) => /TextEditorDecorationType/.test(it.className)))
        .then((found) => found.length);
    await w.open("tint.prop", "Wet\nquery Wet\n");
    await w.coloured("entailed", "entailed");
    assert.equal(await tinted(), 0);
    const spans = w.editor.locator(".view-line > span > span", { hasText: /query|entailed/ });
    assert.equal(
      new Set(await spans.evaluateAll((all) => all.map((it) => globalThis.getComputedStyle(it).color))).size,
      2,
    );
    await w.configure({ "prop.tintLines": true });
    await until("the tint", tinted);
    await w.configure({});
  },
};
