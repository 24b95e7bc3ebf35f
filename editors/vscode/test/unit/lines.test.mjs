import assert from "node:assert/strict";
import { test } from "node:test";
import { lineAfterEdit, rangeAfterEdit } from "../../src/lines.ts";

const position = ([line, character]) => ({ line, character });
const lineFiveAfter = (start, end, text) =>
  lineAfterEdit(5, { range: { start: position(start), end: position(end) }, text });

test("a line moves with what is added or removed above it", () => {
  assert.equal(lineFiveAfter([1, 3], [1, 3], "\r\nA\r\n"), 7);
  assert.equal(lineFiveAfter([5, 0], [5, 0], "A\n"), 6);
  assert.equal(lineFiveAfter([2, 0], [5, 0], ""), 2);
});

test("a line stays through edits inside it or below it", () => {
  assert.equal(lineFiveAfter([5, 4], [5, 4], "\n"), 5);
  assert.equal(lineFiveAfter([6, 0], [9, 0], ""), 5);
});

test("a line that is replaced stays within the replacement", () => {
  assert.equal(lineFiveAfter([3, 0], [8, 0], ""), 3);
  assert.equal(lineFiveAfter([0, 0], [9, 0], "\n".repeat(9)), 5);
});

test("a range holds what is left of its text after any edit", () => {
  const text = "ab\ncde\nfg";
  const at = (whole, offset) => {
    const lines = whole.slice(0, offset).split("\n");
    return { line: lines.length - 1, character: lines.at(-1).length };
  };
  const offsets = [...Array(text.length + 1).keys()];
  const spans = offsets.flatMap((from) => offsets.slice(from).map((to) => [from, to]));
  for (const [start, end] of spans.filter(([from, to]) => from < to)) {
    for (const [from, to] of spans) {
      for (const inserted of ["", "X", "X\nYZ"]) {
        const edited = text.slice(0, from) + inserted + text.slice(to);
        const kept = offsets.slice(start, end).filter((offset) => offset < from || offset >= to);
        const moved = kept.map((offset) => (offset < from ? offset : offset + edited.length - text.length));
        const edit = { range: { start: at(text, from), end: at(text, to) }, text: inserted };
        assert.deepEqual(
          rangeAfterEdit({ start: at(text, start), end: at(text, end) }, edit),
          kept.length > 0 ? { start: at(edited, moved[0]), end: at(edited, moved.at(-1) + 1) } : undefined,
        );
      }
    }
  }
});
