// The page's files: those that it came with, under the user's own, which the browser keeps.

const ROOT = "file:///page/";
export const ROOT_URI = ROOT.slice(0, -1);

export const uriOf = (name: string): string => ROOT + name.split("/").map(encodeURIComponent).join("/");

export const nameOf = (uri: string): string | undefined =>
  uri.startsWith(ROOT) ? decodeURIComponent(uri.slice(ROOT.length)) : undefined;

export const baseName = (name: string): string => name.slice(name.lastIndexOf("/") + 1);

/** The name without its extension, and the extension with its dot. */
export function splitName(name: string): [string, string] {
  const extension = /(?<=[^/])\.[^./]*$/.exec(name)?.[0] ?? "";
  return [name.slice(0, name.length - extension.length), extension];
}

export class Folder {
  private readonly given: Map<string, string>;
  private readonly own = new Map<string, string>();
  /** The files whose latest text the browser refused to keep. */
  readonly unkept = new Set<string>();
  /** Called when a file is written or removed, here or in another tab. */
  onChange: (name: string, elsewhere: boolean) => void = () => undefined;
  private readonly prefix: string;

  /** Pages of one site share their storage, so each has a `shelf` of its own. */
  constructor(
    private readonly shelf: string,
    given: Record<string, string>,
  ) {
    this.prefix = `prop/${shelf}/file/`;
    this.given = new Map(Object.entries(given));
    const kept = attempt(() => Object.entries(localStorage) as [string, string][]) ?? [];
    for (const [key, text] of kept) this.load(key, text);
    addEventListener("storage", ({ key, newValue }) => {
      const name = key === null ? undefined : this.load(key, newValue);
      if (name !== undefined) this.onChange(name, true);
    });
  }

  names(): string[] {
    return [...new Set([...this.own.keys(), ...this.given.keys()])].sort((a, b) => a.localeCompare(b));
  }

  read(name: string): string | undefined {
    return this.own.get(name) ?? this.given.get(name);
  }

  /** The text that the page came with. */
  original(name: string): string | undefined {
    return this.given.get(name);
  }

  /** With no text, the file is removed. */
  write(name: string, text: string | undefined): void {
    const key = this.prefix + name;
    const isOwn = text !== undefined && text !== this.given.get(name);
    this.load(key, isOwn ? text : null);
    try {
      if (isOwn) localStorage.setItem(key, text);
      else localStorage.removeItem(key);
      this.unkept.delete(name);
    } catch {
      if (isOwn) this.unkept.add(name);
      else this.unkept.delete(name);
    }
    this.onChange(name, false);
  }

  /** `wanted` if no file has that name, and otherwise that name with a number. */
  freeName(wanted: string): string {
    const [stem, extension] = splitName(wanted);
    let name = wanted;
    for (let number = 2; this.read(name) !== undefined; number++) name = `${stem}-${number}${extension}`;
    return name;
  }

  /** The file that this tab showed last, or else any tab. */
  lastShown(): string | undefined {
    const key = `prop/${this.shelf}/shown`;
    const name = attempt(() => sessionStorage.getItem(key) ?? localStorage.getItem(key));
    return name && this.read(name) !== undefined ? name : undefined;
  }

  noteShown(name: string): void {
    const key = `prop/${this.shelf}/shown`;
    attempt(() => [sessionStorage, localStorage].forEach((storage) => storage.setItem(key, name)));
  }

  private load(key: string, text: string | null): string | undefined {
    if (!key.startsWith(this.prefix)) return undefined;
    const name = key.slice(this.prefix.length);
    if (text === null) this.own.delete(name);
    else this.own.set(name, text);
    return name;
  }
}

/** A browser may be set to refuse all storage. */
function attempt<T>(useStorage: () => T): T | undefined {
  try {
    return useStorage();
  } catch {
    return undefined;
  }
}
