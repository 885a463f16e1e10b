import { readWhole } from "@tools/core/read";
import { decodeAs, decodeText } from "@tools/core/text";
import { DomUtils, parseDocument } from "htmlparser2";
import { asData, asList, optionalText } from "../jekyll/values.ts";
import type { FormatName } from "./formats.ts";

type Element = NonNullable<ReturnType<typeof DomUtils.findOne>>;

/** What a feed that another program wrote says of ids. */
export interface OldFeed {
  format: FormatName;
  id?: string;
  entries: { id: string | undefined; link: string | undefined }[];
}

function fromJson(text: string): OldFeed | undefined {
  try {
    const { version, items } = asData(JSON.parse(text));
    if (!`${version}`.includes("jsonfeed.org")) return undefined;
    const entries = asList(items).map(asData);
    return {
      format: "json",
      entries: entries.map(({ id, url }) => ({ id: optionalText(id), link: optionalText(url) })),
    };
  } catch {
    return undefined;
  }
}

function childrenNamed(parent: Element, name: string): Element[] {
  return DomUtils.getElementsByTagName(name, parent.children, false);
}

function textOf(parent: Element, name: string): string | undefined {
  const [child] = childrenNamed(parent, name);
  return child && (DomUtils.textContent(child).trim() || undefined);
}

function fromXml(text: string): OldFeed | undefined {
  const document = parseDocument(text, { xmlMode: true });
  const root = DomUtils.findOne(({ name }) => /^(?:feed|rss|rdf:RDF)$/.test(name), document.children, false);
  if (!root) return undefined;
  if (root.name === "feed") {
    const entries = DomUtils.getElementsByTagName("entry", root).map((entry) => ({
      id: textOf(entry, "id"),
      link: childrenNamed(entry, "link").find(({ attribs }) => (attribs.rel ?? "alternate") === "alternate")?.attribs
        .href,
    }));
    return { format: "atom", id: textOf(root, "id"), entries };
  }
  const entries = DomUtils.getElementsByTagName("item", root).map((item) => ({
    id: textOf(item, "guid") ?? item.attribs["rdf:about"],
    link: textOf(item, "link"),
  }));
  return { format: "rss", entries };
}

/** XML names its encoding in its first line. */
function decodeFeed(bytes: Buffer): string {
  const declared = /^<\?xml[^>]*encoding=["'](?!utf-16)([\w-]+)/i.exec(bytes.toString("latin1", 0, 100))?.[1];
  try {
    return declared === undefined ? decodeText(bytes) : decodeAs(bytes, declared);
  } catch {
    // Node does not know that name.
    return decodeText(bytes);
  }
}

/** Reads Atom, RSS or JSON Feed. Returns nothing for any other file. */
export function readOldFeed(file: string): OldFeed | undefined {
  const text = decodeFeed(readWhole(file)).trimStart();
  return text.startsWith("{") ? fromJson(text) : fromXml(text);
}
