import assert from "node:assert/strict";
import { test } from "node:test";
import { renderReport } from "../../src/render.ts";

const page = { style: "report.css", script: "report.js", nonce: "n" };
const render = (...blocks) => renderReport({ title: "Title", blocks }, page);
const tree = (depths) => ({ type: "tree", nodes: depths.map((depth) => ({ depth, text: "A", note: "" })) });
const guides = (html) =>
  html
    .split("<li ")
    .slice(1)
    .map((row) => [...row.matchAll(/<i class="(\w+)"/g)].map((match) => match[1]).join(" "));

test("no string of any block can add markup", () => {
  const report = (text) => {
    const source = { uri: text, line: 0 };
    const blocks = [
      { type: "heading", text },
      { type: "paragraph", spans: ["plain", "code", "strong", text].map((style) => ({ text, style })) },
      { type: "table", header: [text], rows: [{ cells: [text], source }] },
      { type: "grid", title: text, columns: [text], rows: [{ label: text, cells: [text] }] },
      { type: "tree", nodes: [{ depth: 0, text, note: text, source }] },
      { type: "code", lines: [text] },
    ];
    return renderReport({ title: text, verdict: text, blocks }, page).html;
  };
  const escaped = "&#34;&#62;&#60;img src=x&#62;&#38;&#39;";
  assert.equal(report("HARMLESS").match(/HARMLESS/g).length, 15);
  assert.equal(report(`"><img src=x>&'`), report("HARMLESS").replaceAll("HARMLESS", escaped));
});

test("the page may load only its own style and script", () => {
  const policy = /Content-Security-Policy" content="([^"]*)"/.exec(render().html)[1];
  assert.match(policy, /^default-src 'none';/);
  assert.deepEqual(new Set(policy.match(/(?<= )[^ ;]+(?=;|$)/g)), new Set(["'none'", "'nonce-n'"]));
});

test("links number their sources in order", () => {
  const [first, second] = [3, 7].map((line) => ({ uri: "file:///a.prop", line }));
  const { html, sources } = render(
    { type: "table", header: [], rows: [{ cells: ["A"] }, { cells: ["B"], source: first }] },
    { type: "tree", nodes: [{ depth: 0, text: "C", note: "", source: second }] },
  );
  assert.deepEqual(sources, [first, second]);
  assert.match(html, /<tr><td>A.*data-source="0"[^>]*><td>B[^]*data-source="1"[^>]*><code>C/);
  assert.doesNotMatch(html, /<thead>/);
});

test("a tree's lines run on only to a later sibling", () => {
  const drawn = guides(render(tree([0, 1, 2, 2, 1, 2])).html);
  assert.deepEqual(drawn, ["", "tee", "trunk tee", "trunk elbow", "elbow", "gap elbow"]);
});

test("a very deep tree stays on the page", () => {
  const { html } = render(tree(Array.from({ length: 2000 }, (_, depth) => depth)));
  assert.equal(guides(html).at(-1).split(" ").length, 24);
  assert.match(html, /level 1999/);
});
