// How verdicts read at a glance: their colours, and a one-line summary of a document.
import type { Verdicts } from "./protocol";

/** Each tone has theme colours in package.json and a mark in media/gutter. */
export const TONES = ["entailed", "contradicted", "undetermined", "inconsistent", "unknown"] as const;
export type Tone = (typeof TONES)[number];

const TONE_OF = new Map<string, Tone>([
  ...TONES.map((tone) => [tone, tone] as const),
  ["contradiction", "contradicted"],
  ["consistent", "undetermined"],
  ["not-entailed", "undetermined"],
]);

/** A verdict's tone, or none while there is no verdict yet. */
export function toneOf(verdict: string, provisional = false): Tone | undefined {
  const tone = TONE_OF.get(verdict);
  return tone && provisional ? "unknown" : tone;
}

/** The status item's text. */
export function summarise({ busy, answers, scopes }: Verdicts): string {
  if (busy) return "$(sync~spin) checking…";
  if (answers.some(({ verdict }) => verdict === "unchecked")) return "$(debug-pause) not checked";

  const counts = new Map<string, number>();
  for (const { verdict } of answers) counts.set(verdict, (counts.get(verdict) ?? 0) + 1);
  const parts = [...counts].map(([verdict, count]) => `${count} ${verdict}`);

  const inconsistent = scopes.some(({ satisfiable }) => satisfiable === false);
  const settled = scopes.every(({ satisfiable }) => satisfiable !== null);
  if (inconsistent && !counts.has("inconsistent")) parts.unshift("inconsistent");
  if (parts.length === 0) parts.push(settled ? "consistent" : "consistency unknown");

  const open = scopes.reduce((sum, { openTasks }) => sum + openTasks, 0);
  if (open > 0) parts.push(`${open} open ${open === 1 ? "task" : "tasks"}`);
  const suffix = answers.some(({ provisional }) => provisional) ? " (provisional)" : "";
  return `${inconsistent ? "$(warning)" : "$(law)"} ${parts.join(", ")}${suffix}`;
}
