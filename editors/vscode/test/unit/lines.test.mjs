import assert from "node:assert/strict";
import { test } from "node:test";
import { lineAfterEdit } from "../../src/lines.ts";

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
