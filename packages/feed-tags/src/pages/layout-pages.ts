// Pages that are rendered here with the site's own Jekyll layouts.
import { posix } from "node:path";
import { ignoredFlags } from "@tools/core/cli/ignored-flags";
import { type Diagnostic, ToolError } from "@tools/core/diagnostics";
import type { Archive } from "../archives/archives.ts";
import { type ArchivePage, paginate } from "../archives/pagination.ts";
import type { Options } from "../check-options.ts";
import { type Layout, readLayout } from "../jekyll/layouts.ts";
import type { Data } from "../jekyll/values.ts";
import type { JekyllSources } from "../read/from-sources.ts";
import { pager } from "./lists.ts";
import { archiveVariables, layoutFlag } from "./page-variables.ts";

/** The variable of jekyll-paginate. */
function paginatorOf(page: ArchivePage, posts: Data[], size: number): Data {
  const { number, pageCount, previous, next } = page;
  return {
    page: number,
    per_page: size,
    posts,
    total_posts: page.archive.posts.length,
    total_pages: pageCount,
    previous_page: previous ? number - 1 : null,
    previous_page_path: previous ?? null,
    next_page: next ? number + 1 : null,
    next_page_path: next ?? null,
  };
}

function withPager(html: string, links: string): string {
  const at = [/<\/main\s*>/i, /<\/body\s*>/i, /<\/html\s*>/i]
    .map((end) => html.search(end))
    .find((index) => index >= 0);
  return html.slice(0, at) + links + html.slice(at ?? html.length);
}

export class LayoutPages {
  readonly #sources: JekyllSources;
  readonly #options: Options;
  readonly #warnings: Diagnostic[];
  readonly #layouts = new Map<string, Layout>();

  constructor(sources: JekyllSources, archives: Archive[], options: Options, warnings: Diagnostic[]) {
    this.#sources = sources;
    this.#options = options;
    this.#warnings = warnings;
    const ofPlugin = archives.filter(({ layout }) => layout !== undefined).flatMap((archive) => paginate(archive));
    if (ofPlugin.length > 0) sources.renderer.define("archives", () => ofPlugin.map((page) => this.#variables(page)));
  }

  /** Whether a layout shows only the posts of one page. One that goes through `site.tags` shows all on each. */
  canPaginate(archive: Archive): boolean {
    const layout = this.#layoutOf(archive);
    if (!layout || layout.missing || /\b(?:page|paginator)\.posts\b/.test(layout.liquid)) return true;
    const cause = "--page-size has no effect, since the layout does not list page.posts";
    this.#warnings.push({ file: layout.chain[0]?.file, cause, remedy: "Have it go through page.posts." });
    return false;
  }

  /** Throws if a flag names a layout that cannot be read, so that nothing is written. */
  check(archives: Archive[]): void {
    for (const archive of archives) {
      const missing = this.#layoutOf(archive)?.missing;
      if (missing && layoutFlag(archive, this.#options) !== undefined) throw new ToolError(missing);
    }
    const layouts = archives.map((archive) => this.#layoutOf(archive));
    if (layouts.length > 0 && layouts.every((layout) => layout && !layout.missing))
      this.#warnings.push(...ignoredFlags(this.#options, ["group"], "on pages that have a layout"));
  }

  /** Returns nothing for a page that has no layout, or whose layout is in a theme gem. */
  render(page: ArchivePage): string | undefined {
    const layout = this.#layoutOf(page.archive);
    if (layout?.missing)
      this.#warnings.push({ ...layout.missing, cause: `${layout.missing.cause}, so the built-in page is used` });
    if (!layout || layout.missing) return undefined;
    const { site, renderer } = this.#sources;
    const { pageSize } = this.#options;
    const variables = this.#variables(page);
    const paginator = pageSize && paginatorOf(page, variables.posts as Data[], pageSize);
    const html = renderer.page(layout.chain, { page: variables, paginator });
    const hasOwnLinks = /\bpaginator\.(?:next_page|total_pages)/.test(layout.liquid);
    return page.pageCount === 1 || hasOwnLinks ? html : withPager(html, pager(page, site.config.addresses));
  }

  /** The flag wins, then `--like`, then the config. */
  #nameOf(archive: Archive): string | undefined {
    return layoutFlag(archive, this.#options) ?? (this.#options.like === undefined ? archive.layout : undefined);
  }

  #layoutOf(archive: Archive): Layout | undefined {
    const name = this.#nameOf(archive);
    if (name === undefined) return undefined;
    if (!this.#layouts.has(name)) this.#layouts.set(name, readLayout(name, this.#sources.site.config));
    return this.#layouts.get(name);
  }

  #variables(page: ArchivePage): Data {
    const { site, renderer } = this.#sources;
    const { archive, path, url } = page;
    return {
      // To the config's `defaults`, a page of jekyll-archives has the type "tag", "year" and so on.
      ...site.defaultsFor(path, archive.layout === undefined ? "pages" : archive.type),
      ...archiveVariables(page, archive.name, site.config.zone),
      ...{ layout: this.#nameOf(archive), path, name: posix.basename(path), url, dir: url, content: "" },
      posts: page.posts.map(({ file }) => renderer.variablesOf(file)),
    };
  }
}
