// Stubs: pages in the source, for Jekyll to render on a host that runs no plugins.
import { join } from "node:path";
import type { Diagnostic } from "@tools/core/diagnostics";
import { type Archive, isTerm } from "../archives/archives.ts";
import { type ArchivePage, titleOf } from "../archives/pagination.ts";
import type { Options } from "../check-options.ts";
import { asList, type Data } from "../jekyll/values.ts";
import { dropForbidden } from "../markup.ts";
import type { JekyllSources } from "../read/from-sources.ts";
import { Moment } from "../time/moment.ts";
import { pager } from "./lists.ts";
import { archiveVariables, layoutFlag } from "./page-variables.ts";
import { chooseStubLayout, menuListsTitledPages, type StubLayout } from "./stub-layouts.ts";

const PLURALS: Record<string, string> = { tag: "tags", category: "categories" };
/** What `page.posts` says of a post in any case. A layout in the source also gets the keys that it names. */
const POST_KEYS = ["title", "url", "id", "date"];
const NEVER_COPIED = ["content", "next", "previous"];

/** JSON is YAML, and its quotes keep `yes` and `a: b` text. A time goes without them, so that Ruby reads a Time. */
function toYaml(value: unknown): string {
  if (value instanceof Moment) return value.toString();
  if (Array.isArray(value)) return `[${value.map(toYaml).join(", ")}]`;
  const json = JSON.stringify(value, (_, part) => (typeof part === "string" ? dropForbidden(part) : part));
  // Ruby would take these two for line ends.
  return json.replaceAll("\u2028", "\\L").replaceAll("\u2029", "\\P");
}

function yamlLines(data: Data): string[] {
  return Object.entries(data).flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${toYaml(value)}`));
}

/** The key under which Jekyll files most of the term's posts, even if that is the number 404 or "a,". */
function jekyllKey({ name, spellings }: Archive): unknown {
  return spellings.includes(name) ? name : spellings[0];
}

/** What a layout asks of the members of its loops: "excerpt", for `post.excerpt`. */
function keysUsedIn(liquid: string): string[] {
  const members = new Set(["post", ...(liquid.match(/(?<=\bfor\s+)\w+/g) ?? [])]);
  return [...liquid.matchAll(/\b(\w+)\.([\w-]+)/g)].flatMap(([, name = "", key = ""]) =>
    members.has(name) ? key : [],
  );
}

function listBody(posts: string): string[] {
  return [
    "<ul>",
    `{%- for post in ${posts} %}`,
    '  <li><a href="{{ post.url | relative_url | escape }}">{{ post.title | strip_html | escape_once }}</a>',
    `    <time datetime="{{ post.date | date_to_xmlschema }}">{{ post.date | date: "%-d %b %Y" }}</time></li>`,
    "{%- endfor %}",
    "</ul>",
  ];
}

export class Stubs {
  readonly #sources: JekyllSources;
  readonly #options: Options;
  readonly #warnings: Diagnostic[];
  readonly #isTitled: boolean;
  readonly #layouts = new Map<Archive["type"], StubLayout>();

  constructor(sources: JekyllSources, options: Options, warnings: Diagnostic[]) {
    this.#sources = sources;
    this.#options = options;
    this.#warnings = warnings;
    const { config } = sources.site;
    this.#isTitled = !menuListsTitledPages(config);
    if (asList(config.values.plugins).includes("jekyll-archives")) {
      const cause = "jekyll-archives is in plugins, and builds its pages at the URLs of the stubs";
      warnings.push({ ...config.placeOf("plugins"), cause, remedy: "Take it out of plugins, and keep its keys." });
    }
  }

  /** Only a stub's own body is sure to show one page's posts and the links to the others. */
  canPaginate(archive: Archive): boolean {
    const { listsPosts, name } = this.#layoutOf(archive);
    const cause = `--page-size has no effect on stubs whose layout, "${name}", lists the posts`;
    if (listsPosts) this.#warnings.push({ cause, remedy: "Leave it out, or give --layout page." });
    return !listsPosts;
  }

  render(page: ArchivePage): string {
    const { archive } = page;
    const { zone, addresses } = this.#sources.site.config;
    const layout = this.#layoutOf(archive);
    const variables = archiveVariables(page, jekyllKey(archive), zone);
    const title = layout.listsPosts ? variables.title : titleOf(page);
    // Layouts named "default" and "base" put the title only in the head.
    const needsHeading = !layout.listsPosts && (!this.#isTitled || /^(?:default|base|)$/.test(layout.name ?? ""));
    // Looking posts up in site.tags keeps a stub current as posts are added, but finds only one whole spelling.
    const canLookUp = isTerm(archive) && archive.spellings.length === 1 && page.pageCount === 1;
    const needsPosts = layout.listsPosts ? this.#readsPagePosts(layout) : !canLookUp;
    if (layout.listsPosts && !needsPosts) this.#checkSpellings(archive);
    const head = yamlLines({
      layout: layout.name,
      ...variables,
      title: this.#isTitled ? title : undefined,
      heading: needsHeading ? title : undefined,
      permalink: page.url,
      spellings: archive.spellings.length > 1 ? archive.spellings : undefined,
    });
    const body = [
      needsHeading ? "<h1>{{ page.heading | escape }}</h1>" : "",
      ...listBody(canLookUp ? `site.${PLURALS[archive.type]}[page.taxonomy]` : "page.posts"),
      pager(page, addresses),
    ];
    const posts = needsPosts ? this.#postsYaml(page, layout) : [];
    return `${["---", ...head, ...posts, "---", ...(layout.listsPosts ? [] : body.filter(Boolean))].join("\n")}\n`;
  }

  #readsPagePosts({ liquid }: StubLayout): boolean {
    return (
      liquid === undefined || /\bpage\.posts\b/.test(liquid) || !/\bsite\.(?:tags|categories|posts)\b/.test(liquid)
    );
  }

  #postsYaml(page: ArchivePage, { liquid, listsPosts }: StubLayout): string[] {
    const named = listsPosts && liquid !== undefined ? keysUsedIn(liquid) : [];
    const keys = [...new Set([...POST_KEYS, ...named])].filter((key) => !NEVER_COPIED.includes(key));
    const items = page.posts.flatMap(({ file }) => {
      const variables = this.#sources.renderer.variablesOf(file);
      const copied = keys.filter((key) => Object.hasOwn(variables, key)).map((key) => [key, variables[key]]);
      return yamlLines(Object.fromEntries(copied)).map((line, index) => `${index === 0 ? "  - " : "    "}${line}`);
    });
    return ["posts:", ...items];
  }

  #layoutOf(archive: Archive): StubLayout {
    const known = this.#layouts.get(archive.type);
    if (known) return known;
    const { config } = this.#sources.site;
    const layout = chooseStubLayout(
      archive,
      layoutFlag(archive, this.#options),
      this.#isTitled,
      config,
      this.#warnings,
    );
    if (!this.#isTitled && layout.listsPosts && /\bpage\.title\b/.test(layout.liquid ?? "")) {
      const cause = `stubs have no title, which the layout "${layout.name}" uses, since the menu lists each page that has one`;
      this.#warnings.push({ cause, remedy: "List the menu's pages under header_pages in _config.yml." });
    }
    this.#layouts.set(archive.type, layout);
    return layout;
  }

  #checkSpellings({ type, spellings, path }: Archive): void {
    if (spellings.length < 2) return;
    this.#warnings.push({
      file: join(this.#sources.site.config.source, path),
      cause: `Jekyll keeps ${spellings.map(toYaml).join(" and ")} apart, so site.${PLURALS[type]}[page.${type}] lacks some posts`,
      remedy: "Spell them alike, or have the layout go through page.posts.",
    });
  }
}
