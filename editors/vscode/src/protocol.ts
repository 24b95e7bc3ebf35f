// What the server offers beyond standard LSP, as docs/protocol.md describes it.

export interface Source {
  uri: string;
  line: number;
}

/** A server command and its one argument. */
export interface Request {
  command: string;
  argument: {
    uri: string;
    line?: number;
    character?: number;
    method?: string;
    to?: string;
    solutions?: boolean;
    choose?: "method" | "to";
  };
}

export interface Result {
  title: string;
  verdict?: string;
  blocks: Block[];
  file?: { name: string; text: string };
}

export type Block =
  | { type: "heading"; text: string }
  | { type: "paragraph"; spans: Span[] }
  | Table
  | Grid
  | { type: "tree"; nodes: TreeNode[] }
  | { type: "code"; lines: string[] };

export interface Span {
  text: string;
  style: "plain" | "code" | "strong";
}

export interface Table {
  type: "table";
  header: string[];
  rows: { cells: string[]; source?: Source }[];
}

export interface Grid {
  type: "grid";
  title: string;
  columns: string[];
  rows: { label: string; cells: string[] }[];
}

export interface TreeNode {
  depth: number;
  text: string;
  note: string;
  source?: Source;
}

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Verdicts {
  uri: string;
  version: number;
  format: string;
  busy: boolean;
  answers: { range: Range; verdict: string; provisional: boolean }[];
  scopes: { title: string | null; satisfiable: boolean | null; openTasks: number }[];
}
