import { join } from "node:path";
import { type Diagnostic, ToolError } from "@tools/core/diagnostics";
import { realLocation } from "@tools/core/paths";
import { ATOM_NAME, atomPath, JSON_NAME } from "./blog.ts";
import { Feeds } from "./feeds/feeds.ts";
import type { Identity } from "./feeds/ids.ts";
import type { Document } from "./jekyll/documents.ts";
import type { Site } from "./jekyll/site.ts";
import type { FeedTagsOptions } from "./options.ts";
import type { Output } from "./output/folder.ts";
import { BuiltInPages } from "./pages/built-in.ts";
import { findLayouts, missingLayout, readLayoutChain, themeOf } from "./pages/layouts.ts";
import { checkSpellings, renderStub } from "./pages/stubs.ts";
import { Renderer } from "./renderer.ts";
import { type Taxonomy, type Term, termsWithPages, termUrl } from "./terms.ts";

export interface Blog {
  site: Site;
  taxonomies: Taxonomy[];
  identities: Map<Document, Identity>;
}

const PAGE_NAME = "index.html";

function layoutFor({ singular }: Taxonomy, { layout, categoryLayout }: FeedTagsOptions): string | undefined {
  return (singular === "category" ? categoryLayout : undefined) ?? layout;
}

function termPath({ folder }: Taxonomy, { slug }: Term, name: string): string {
  return `${folder}/${slug}/${name}`;
}

function planFeeds(
  { site, taxonomies, identities }: Blog,
  renderer: Renderer,
  options: FeedTagsOptions,
  warnings: Diagnostic[],
): Output[] {
  const feeds = new Feeds(site, renderer, identities, options.limit, warnings);
  const outputs: Output[] = [
    { path: JSON_NAME, render: () => feeds.ofBlog("json") },
    { path: atomPath(site.config), render: () => feeds.ofBlog("atom") },
  ];
  for (const taxonomy of taxonomies) {
    for (const term of termsWithPages(taxonomy)) {
      outputs.push(
        { path: termPath(taxonomy, term, JSON_NAME), render: () => feeds.ofTerm("json", taxonomy, term) },
        { path: termPath(taxonomy, term, ATOM_NAME), render: () => feeds.ofTerm("atom", taxonomy, term) },
      );
    }
  }
  return outputs;
}

function planPages({ site, taxonomies }: Blog, renderer: Renderer, options: FeedTagsOptions): Output[] {
  const builtIn = new BuiltInPages(site.config, taxonomies, options);
  return taxonomies.flatMap((taxonomy) => {
    const isRendered = !options.noPages && !options.stubs;
    const layout = isRendered ? layoutFor(taxonomy, options) : undefined;
    const chain = layout === undefined ? undefined : readLayoutChain(layout, site.config);
    const pages = termsWithPages(taxonomy).map((term): Output => {
      const path = termPath(taxonomy, term, PAGE_NAME);
      if (!isRendered) return { path };
      if (!chain) return { path, render: () => builtIn.ofTerm(taxonomy, term) };
      const title = taxonomy.titlePrefix + term.name;
      const page = {
        layout,
        [taxonomy.singular]: term.name,
        title,
        path,
        name: PAGE_NAME,
        url: termUrl(taxonomy, term),
      };
      return { path, render: () => renderer.page(chain, page, term.posts) };
    });
    const index = { path: `${taxonomy.folder}/${PAGE_NAME}`, render: () => builtIn.ofIndex(taxonomy) };
    return pages.length > 0 ? [index, ...pages] : [];
  });
}

function planStubs({ site: { config }, taxonomies }: Blog, options: FeedTagsOptions, warnings: Diagnostic[]): Output[] {
  return taxonomies.flatMap((taxonomy) => {
    const layout = layoutFor(taxonomy, options) ?? taxonomy.singular;
    if (taxonomy.terms.length > 0 && !options.noPages && !findLayouts(config).has(layout) && !themeOf(config)) {
      warnings.push({ ...missingLayout(layout, config), remedy: "Add it, or name another with --layout." });
    }
    return termsWithPages(taxonomy).map((term) => {
      const path = termPath(taxonomy, term, PAGE_NAME);
      const doubt = options.noPages ? undefined : checkSpellings(taxonomy, term, join(config.source, path));
      if (doubt) warnings.push(doubt);
      return { path, render: () => renderStub(taxonomy, term, layout) };
    });
  });
}

/** Every file that the blog has a place for, by the folder that it goes in. Nothing is rendered yet. */
export function plan(blog: Blog, options: FeedTagsOptions, warnings: Diagnostic[]): Map<string, Output[]> {
  const { config } = blog.site;
  const renderer = new Renderer(blog.site, blog.taxonomies, warnings);
  const unless = (off: boolean | undefined, outputs: Output[]): Output[] =>
    off ? outputs.map(({ path }) => ({ path })) : outputs;
  const outputs = [
    ...unless(options.noFeeds, planFeeds(blog, renderer, options, warnings)),
    ...unless(options.noPages, planPages(blog, renderer, options)),
  ];
  if (outputs.filter(({ path }) => path === atomPath(config)).length > 1) {
    const cause = "feed.path is the path of another feed or page";
    throw new ToolError({ ...config.placeOf("feed"), cause, remedy: "Choose another." });
  }
  if (!options.stubs) return new Map([[config.out, outputs]]);
  const stubs = unless(options.noPages, planStubs(blog, options, warnings));
  if (realLocation(config.out) === realLocation(config.source)) return new Map([[config.out, [...outputs, ...stubs]]]);
  return new Map([
    [config.out, outputs],
    [config.source, stubs],
  ]);
}
