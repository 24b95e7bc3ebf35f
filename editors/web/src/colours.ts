// Colours the visible text by the server's semantic tokens, so that the page needs no grammar of its own.
import { LSPPlugin } from "@codemirror/lsp-client";
import type { Extension } from "@codemirror/state";
import { Decoration, type EditorView, ViewPlugin } from "@codemirror/view";
import type { SemanticTokens, SemanticTokensRangeParams } from "vscode-languageserver-protocol";
import { layer } from "./decorations";
import { rangeOf, spanOf } from "./positions";

const tokens = layer();

export const colours: Extension = [
  tokens.field,
  ViewPlugin.define((view) => {
    let timer: number | undefined;
    const schedule = (): void => {
      clearTimeout(timer);
      // A request that an edit overtakes fails, and that edit asks again.
      timer = window.setTimeout(() => void paint(view).catch(() => undefined), 20);
    };
    schedule();
    return {
      update: ({ docChanged, viewportChanged }) => {
        if (docChanged || viewportChanged) schedule();
      },
      destroy: () => clearTimeout(timer),
    };
  }),
];

async function paint(view: EditorView): Promise<void> {
  const plugin = LSPPlugin.get(view);
  if (!plugin) return;
  const { client, uri } = plugin;
  const text = view.state.doc;
  client.sync();
  const found = await client.request<SemanticTokensRangeParams, SemanticTokens | null>(
    "textDocument/semanticTokens/range",
    { textDocument: { uri }, range: rangeOf(text, view.viewport) },
  );
  if (!found || view.state.doc !== text) return;

  const types = client.serverCapabilities?.semanticTokensProvider?.legend.tokenTypes ?? [];
  const marks = [];
  let line = 0;
  let character = 0;
  for (let i = 0; i < found.data.length; i += 5) {
    const [down = 0, right = 0, length = 0, type = 0] = found.data.slice(i, i + 4);
    line += down;
    character = down === 0 ? character + right : right;
    const { from, to } = spanOf(text, { start: { line, character }, end: { line, character: character + length } });
    if (from < to) marks.push(Decoration.mark({ class: `token-${types[type] ?? "other"}` }).range(from, to));
  }
  view.dispatch({ effects: tokens.replace.of(Decoration.set(marks, true)) });
}
