// Draws a report's blocks as a page. Every string from the server passes through escapeHtml.
import type { Block, Grid, Result, Source, Span, Table, TreeNode } from "./protocol";
import { escapeHtml } from "./text";
import { toneOf } from "./verdicts";

/** Deeper nodes are not indented further, which would push them off the page. They show their depth instead. */
const MAX_INDENT = 24;
/** A cell this short, such as "line 17", is never wrapped. */
const SHORT_CELL = 16;

export interface Page {
  style: string;
  script: string;
  nonce: string;
}

/** The page, and the sources that its links refer to by index. */
export function renderReport(result: Result, page: Page): { html: string; sources: Source[] } {
  const sources: Source[] = [];
  const body = result.blocks.map((block) => renderBlock(block, sources)).join("\n");
  const nonce = escapeHtml(page.nonce);
  const html = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
<link rel="stylesheet" nonce="${nonce}" href="${escapeHtml(page.style)}">
</head>
<body>
<p id="stale" role="status" hidden>This report may be out of date after your edit. <button id="rerun">Run again</button></p>
<main class="${toneOf(result.verdict ?? "") ?? ""}">
${element("h1", result.title)}
${body}
</main>
<script nonce="${nonce}" src="${escapeHtml(page.script)}"></script>
</body>
</html>`;
  return { html, sources };
}

function renderBlock(block: Block, sources: Source[]): string {
  switch (block.type) {
    case "heading":
      return element("h2", block.text);
    case "paragraph":
      return `<p>${block.spans.map(renderSpan).join("")}</p>`;
    case "table":
      return `<div class="scroll">${renderTable(block, sources)}</div>`;
    case "grid":
      return `<div class="scroll board">${renderGrid(block)}</div>`;
    case "tree":
      return `<div class="scroll">${renderTree(block.nodes, sources)}</div>`;
    case "code":
      return element("pre", block.lines.join("\n"));
  }
}

function renderSpan({ text, style }: Span): string {
  return style === "code" || style === "strong" ? element(style, text) : escapeHtml(text);
}

function renderTable({ header, rows }: Table, sources: Source[]): string {
  const head = header.length > 0 ? `<thead><tr>${elements("th", header)}</tr></thead>` : "";
  const body = rows.map(({ cells, source }) => `<tr${link(source, sources)}>${cells.map(renderCell).join("")}</tr>`);
  return `<table class="list">${head}<tbody>${body.join("")}</tbody></table>`;
}

function renderCell(text: string): string {
  return text.length <= SHORT_CELL ? element("td", text) : `<td class="long">${escapeHtml(text)}</td>`;
}

function renderGrid({ title, columns, rows }: Grid): string {
  const body = rows.map(({ label, cells }) => `<tr>${element("th", label)}${elements("td", cells)}</tr>`);
  const head = `<tr>${elements("th", ["", ...columns])}</tr>`;
  return `<table class="grid">${element("caption", title)}${head}${body.join("")}</table>`;
}

function renderTree(nodes: TreeNode[], sources: Source[]): string {
  const guides = treeGuides(nodes);
  const rows = nodes.map(({ depth, text, note, source }, index) => {
    const level = depth > MAX_INDENT ? element("small", `level ${depth}`) : "";
    const node = `<span class="node"${link(source, sources)}>${element("code", text)}${element("small", note)}</span>`;
    return `<li aria-level="${escapeHtml(String(depth + 1))}">${guides[index] ?? ""}${level}${node}</li>`;
  });
  return `<ul class="tree">${rows.join("")}</ul>`;
}

/** The connecting lines to the left of each node. Works upwards, since a line goes on only if a sibling follows. */
function treeGuides(nodes: TreeNode[]): string[] {
  const siblingFollows: boolean[] = [];
  const guides = nodes.toReversed().map(({ depth }) => {
    const lines = Array.from({ length: Math.min(depth, MAX_INDENT) }, (_, column) => {
      const [ends, goesOn] = column + 1 === depth ? ["elbow", "tee"] : ["gap", "trunk"];
      return `<i class="${siblingFollows[column + 1] ? goesOn : ends}"></i>`;
    });
    siblingFollows.length = depth;
    siblingFollows[depth] = true;
    return lines.join("");
  });
  return guides.reverse();
}

function link(source: Source | undefined, sources: Source[]): string {
  if (!source) return "";
  return ` data-source="${sources.push({ ...source }) - 1}" tabindex="0" title="Go to the source"`;
}

function elements(tag: string, texts: string[]): string {
  return texts.map((text) => element(tag, text)).join("");
}

function element(tag: string, text: string): string {
  return `<${tag}>${escapeHtml(text)}</${tag}>`;
}
