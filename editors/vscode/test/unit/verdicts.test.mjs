import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import manifest from "../../package.json";
import { summarise, toneOf, TONES } from "../../src/verdicts.ts";

function summary(verdicts, { busy = false, provisional = false, satisfiable = true, openTasks = 0 } = {}) {
  const answers = verdicts.map((verdict) => ({ verdict, provisional }));
  return summarise({ busy, answers, scopes: [{ satisfiable, openTasks }] }).replace(/^\$\(\S+\) /, "");
}

test("the summary counts each verdict", () => {
  assert.equal(summary(["entailed", "undetermined", "entailed"]), "2 entailed, 1 undetermined");
  assert.equal(summary(["entailed"], { provisional: true, openTasks: 2 }), "1 entailed, 2 open tasks (provisional)");
});

test("without queries the summary gives the consistency", () => {
  assert.equal(summary([]), "consistent");
  assert.equal(summary([], { satisfiable: false }), "inconsistent");
  assert.equal(summary([], { satisfiable: null }), "consistency unknown");
});

test("unfinished work is not summarised", () => {
  assert.equal(summary(["entailed"], { busy: true }), "checking…");
  assert.equal(summary(["unchecked"]), "not checked");
});

test("only a settled verdict gets its own colour", () => {
  assert.equal(toneOf("entailed"), "entailed");
  assert.equal(toneOf("entailed", true), "unknown");
  assert.equal(toneOf("checking", true), undefined);
});

test("each tone has its colours and its marks", () => {
  const colours = manifest.contributes.colors.map(({ id }) => id);
  for (const tone of TONES) {
    assert.ok(colours.includes(`prop.${tone}Foreground`) && colours.includes(`prop.${tone}Background`), tone);
    assert.ok(existsSync(`media/gutter/${tone}-light.svg`) && existsSync(`media/gutter/${tone}-dark.svg`), tone);
  }
});
