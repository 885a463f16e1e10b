import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "@tools/core/diagnostics";
import { ATOM_NAME, atomPath, blogTitle, JSON_NAME, languageIn } from "../blog.ts";
import type { Document } from "../jekyll/documents.ts";
import type { Site } from "../jekyll/site.ts";
import { asData, isSet, optionalText } from "../jekyll/values.ts";
import type { Renderer } from "../renderer.ts";
import { type Taxonomy, type Term, termUrl } from "../terms.ts";
import { Moment } from "../time/moment.ts";
import { ATOM } from "./atom.ts";
import { absoluteSetting, authorsIn } from "./authors.ts";
import { makeEntry, updatedAt } from "./entries.ts";
import type { Feed } from "./feed.ts";
import type { Identity } from "./ids.ts";
import { JSON_FEED } from "./json-feed.ts";

const FORMATS = { atom: ATOM, json: JSON_FEED };
type FormatName = keyof typeof FORMATS;

type Written = Record<FormatName, Buffer> & { updated: Moment };

function iconOf(setting: unknown, usualName: string, site: Site): string | undefined {
  const exists = [site.config.source, site.config.out].some((folder) => existsSync(join(folder, usualName)));
  return absoluteSetting(setting ?? (exists ? usualName : undefined), site);
}

function limitOf(site: Site, given: number | undefined): number {
  const setting = asData(site.config.values.feed).posts_limit;
  const limit = given ?? (/^\d+$/.test(`${setting}`) ? Number(setting) : 10);
  return limit === 0 ? Number.POSITIVE_INFINITY : limit;
}

/** Writes the feeds of the blog and of its terms. A post is rendered when the first feed needs it. */
export class Feeds {
  readonly #site: Site;
  readonly #renderer: Renderer;
  readonly #identities: Map<Document, Identity>;
  readonly #warnings: Diagnostic[];
  readonly #limit: number;
  readonly #shared: Pick<Feed, "description" | "authors" | "language" | "icon" | "favicon">;
  readonly #entries = new Map<Document, Written>();

  constructor(
    site: Site,
    renderer: Renderer,
    identities: Map<Document, Identity>,
    limit: number | undefined,
    warnings: Diagnostic[],
  ) {
    const { values } = site.config;
    this.#site = site;
    this.#renderer = renderer;
    this.#identities = identities;
    this.#warnings = warnings;
    this.#limit = limitOf(site, limit);
    this.#shared = {
      description: optionalText(values.description)?.trim(),
      authors: authorsIn(values, site),
      language: languageIn(values),
      icon: iconOf(asData(values.feed).icon, "apple-touch-icon.png", site),
      favicon: iconOf(asData(values.feed).favicon, "favicon-32x32.png", site),
    };
  }

  ofBlog(format: FormatName): Buffer {
    const { config, posts } = this.#site;
    return this.#write(format, posts, blogTitle(config), "/", `/${atomPath(config)}`);
  }

  ofTerm(format: FormatName, taxonomy: Taxonomy, term: Term): Buffer {
    const title = `${blogTitle(this.#site.config)} | ${taxonomy.titlePrefix}${term.name}`;
    const home = termUrl(taxonomy, term);
    return this.#write(format, term.posts, title, home, home + ATOM_NAME);
  }

  #write(name: FormatName, posts: Document[], title: string, home: string, atom: string): Buffer {
    const { addresses, values, zone } = this.#site.config;
    const shown = isSet(values.show_drafts) ? posts : posts.filter(({ data }) => data.draft !== true);
    const entries = shown.slice(0, this.#limit).map((post) => this.#entry(post));
    const [first, ...others] = entries.map(({ updated }) => updated);
    const updated = others.reduce((a, b) => (b.instant > a.instant ? b : a), first ?? new Moment(0, zone));
    const { start, between, end } = FORMATS[name];
    const head = start({
      ...this.#shared,
      title,
      homeUrl: addresses.absolute(home),
      atomUrl: addresses.absolute(atom),
      atomId: addresses.atomId(atom),
      jsonUrl: addresses.absolute(home + JSON_NAME),
      updated: updated.toRfc3339(),
    });
    const separator = Buffer.from(between);
    const body = entries.flatMap((entry) => [separator, entry[name]]).slice(1);
    return Buffer.concat([Buffer.from(head), ...body, Buffer.from(end)]);
  }

  #entry(post: Document): Written {
    const known = this.#entries.get(post);
    if (known) return known;
    const updated = updatedAt(post, this.#site.config.zone, this.#warnings);
    const entry = makeEntry(post, this.#identities.get(post) as Identity, updated, this.#site, this.#renderer);
    const written = { updated, atom: Buffer.from(ATOM.entry(entry)), json: Buffer.from(JSON_FEED.entry(entry)) };
    this.#entries.set(post, written);
    return written;
  }
}
