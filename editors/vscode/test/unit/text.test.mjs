import assert from "node:assert/strict";
import { test } from "node:test";
import { messageOf } from "../../src/text.ts";

test("a message keeps its text but holds no link", () => {
  const text = '"[a](command:x)" and "[b](command:y)" are not Horn';
  const message = messageOf(new Error(text));
  assert.doesNotMatch(message, /\]\(/);
  assert.equal(message.replaceAll("\u200b", ""), text);
});
