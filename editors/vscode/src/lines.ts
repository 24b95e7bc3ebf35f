// Follows a line through an edit, so that a report's links still lead to their statements.
import type { Range } from "./protocol";

/** Where the text that began on `line` stands after `range` is replaced by `text`. */
export function lineAfterEdit(line: number, { range, text }: { range: Range; text: string }): number {
  const { start, end } = range;
  const added = text.split("\n").length - 1;
  const endsAbove = end.line < line || (end.line === line && end.character === 0);
  if (endsAbove) return line + added - (end.line - start.line);
  return Math.min(line, start.line + added);
}
