// A worksheet is a copy of this page with files inside.
import { element } from "./dom";

export interface Worksheet {
  /** Keeps the work done on this worksheet apart from that on others. */
  id: string;
  shown: string;
  files: Record<string, string>;
}

// Taken while the page is still as it was loaded.
const blank = document.documentElement.cloneNode(true) as HTMLElement;

export const worksheet = JSON.parse(element("#worksheet", HTMLScriptElement).text) as Worksheet | null;

export function pageWith(shown: string, files: Record<string, string>): string {
  const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
  const page = blank.cloneNode(true) as HTMLElement;
  // Inside a script, only `<` can start markup.
  const content = JSON.stringify({ id, shown, files } satisfies Worksheet).replaceAll("<", "\\u003c");
  page.querySelector("#worksheet")?.replaceChildren(content);
  return `<!doctype html>\n${page.outerHTML}\n`;
}
