import { type Diagnostic, ToolError } from "@tools/core/diagnostics";
import { Engine } from "../liquid/engine.ts";
import { Variables } from "../liquid/variables.ts";
import { createMarkdown } from "../markdown/markdown.ts";
import type { Document } from "./documents.ts";
import { excerptSource } from "./excerpt.ts";
import type { FrontMatter } from "./front-matter.ts";
import type { Site } from "./site.ts";
import { type Data, deepMerge, defineLazy, isSet, toText } from "./values.ts";

/** How many posts deep one may quote another. Beyond that, and in a circle, Liquid gets the source text. */
const MAX_QUOTING = 3;

/** Turns posts into HTML and fills layouts, as Jekyll does: Liquid first, then Markdown. */
export class Renderer {
  readonly #site: Site;
  readonly #warnings: Diagnostic[];
  readonly #markdown: (text: string) => string;
  readonly #variables: Variables;
  readonly #engine: Engine;
  readonly #quoted = { content: new Map<Document, string>(), excerpt: new Map<Document, string>() };
  readonly #underWay: Document[] = [];
  #postsByFile: Map<string, Document> | undefined;

  constructor(site: Site, warnings: Diagnostic[]) {
    this.#site = site;
    this.#warnings = warnings;
    this.#markdown = createMarkdown(site.config.values);
    this.#variables = new Variables(site, (post, part) => this.#quote(post, part));
    this.#engine = new Engine(site, this.#markdown, warnings);
  }

  content(post: Document): string {
    return this.#render(post, post.body);
  }

  excerpt(post: Document): string {
    if (isSet(post.data.excerpt)) return toText(post.data.excerpt);
    return this.#render(post, excerptSource(post, this.#site.config));
  }

  /** What Liquid sees of the post that was read from `file`. */
  variablesOf(file: string): Data {
    this.#postsByFile ??= new Map(this.#site.posts.map((post) => [post.file, post]));
    return this.#variables.of(this.#postsByFile.get(file) as Document);
  }

  /** Adds a variable to `site`. */
  define(key: string, compute: () => unknown): void {
    defineLazy(this.#variables.globals.site as Data, key, compute);
  }

  /** A page that is its layouts and nothing else. `chain` starts with the innermost; `scope` holds `page`. */
  page(chain: FrontMatter[], scope: Data): string {
    let content = "";
    let layout: Data = {};
    for (const source of chain) {
      layout = deepMerge(source.data, layout);
      content = this.#engine.renderShared(source, { ...this.#variables.globals, ...scope, layout, content });
    }
    return content;
  }

  /** A part of a post that a template uses. It is kept, since other pages will use it too. */
  #quote(post: Document, part: "content" | "excerpt"): string {
    const known = this.#quoted[part].get(post);
    if (known !== undefined) return known;
    const isCircle = part === "content" && this.#underWay.includes(post);
    if (isCircle || this.#underWay.length >= MAX_QUOTING) return post.body;
    const html = this[part](post);
    this.#quoted[part].set(post, html);
    return html;
  }

  #render(post: Document, body: string): string {
    const hasLiquid = post.data.render_with_liquid !== false && /\{[{%]/.test(body);
    const text = hasLiquid ? this.#expand(post, body, body !== post.body) : body;
    return post.isMarkdown ? this.#markdown(text) : text;
  }

  #expand(post: Document, body: string, isCut: boolean): string {
    this.#underWay.push(post);
    try {
      const scope = {
        // Liquid calls a function for its value, and few posts use `page`.
        page: () => this.#variables.of(post),
        // As in Jekyll, highlighted code gets lines of its own, so that Markdown takes it for a block.
        highlighter_prefix: post.isMarkdown ? "\n" : "",
        ...this.#variables.globals,
      };
      return this.#engine.render({ file: post.file, bodyLine: post.bodyLine, body, isCut }, scope);
    } catch (error) {
      if (!(error instanceof ToolError)) throw error;
      const remedy = "The post is shown without its Liquid.";
      if (!isCut) this.#warnings.push({ ...error.diagnostic, remedy });
      return body.replace(/\{\{[^{}]*\}\}|\{%(?:(?!\{%).)*?%\}/gs, "");
    } finally {
      this.#underWay.pop();
    }
  }
}
