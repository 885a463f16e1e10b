import { type Diagnostic, ToolError } from "@tools/core/diagnostics";
import { Context, Liquid, LiquidError, type Template } from "liquidjs";
import type { Source } from "../jekyll/front-matter.ts";
import type { Site } from "../jekyll/site.ts";
import type { Data } from "../jekyll/values.ts";
import { createFilters } from "./filters.ts";
import { includeTags } from "./includes.ts";
import { type Dialect, type LiquidSource, reasonOf, SourceParser } from "./parser.ts";
import { createTags } from "./tags.ts";

// The bounds on one post, or on one layout of a page. They count work and not time, so every machine agrees.
const MAX_STEPS = 5_000_000;
/** Characters in the result or in one string, and members of one list. */
const MAX_SIZE = 16_000_000;
/** The same, summed over all that filters make. */
const MAX_TOTAL_SIZE = 500_000_000;

function bound(context: Context): void {
  let [steps, total] = [0, 0];
  context.renderLimit.check = () => {
    if (++steps > MAX_STEPS) throw new Error("it takes over 5,000,000 steps");
  };
  context.memoryLimit.use = (size) => {
    total += size || 0;
    if (size > MAX_SIZE || total > MAX_TOTAL_SIZE) throw new Error("it makes a list or text that is too long");
  };
}

/** Liquid with Jekyll's tags and filters. */
export class Engine {
  readonly #dialect: Dialect;
  readonly #shared = new Map<string, Template[]>();
  readonly #failed = new Map<string, unknown>();
  readonly #parsers = new Map<string, SourceParser>();

  constructor(site: Site, markdown: (text: string) => string, warnings: Diagnostic[]) {
    const liquid = new Liquid();
    // These are not Jekyll's, and would read files by rules of their own.
    for (const name of ["layout", "block", "render"]) delete liquid.tags[name];
    for (const [name, filter] of Object.entries(createFilters(site, markdown))) liquid.registerFilter(name, filter);
    const includes = includeTags(site.config, liquid, (source) => this.#parseShared(source));
    this.#dialect = { liquid, warnings, tags: new Map(Object.entries({ ...createTags(site, liquid), ...includes })) };
  }

  /** Throws a ToolError if the source cannot be rendered at all. */
  render(source: LiquidSource, scope: Data): string {
    return this.#run(source, scope, () => this.#parse(source));
  }

  /** For a source that is rendered many times. */
  renderShared(source: Source, scope: Data): string {
    // A layout that has failed once is not given its full bounds again on every other page.
    if (this.#failed.has(source.file)) throw this.#failed.get(source.file);
    try {
      return this.#run(source, scope, () => this.#parseShared(source));
    } catch (error) {
      this.#failed.set(source.file, error);
      throw error;
    }
  }

  #parse(source: LiquidSource): Template[] {
    const parser = new SourceParser(this.#dialect, source);
    this.#parsers.set(source.file, parser);
    return parser.parseSource();
  }

  #parseShared(source: Source): Template[] {
    const templates = this.#shared.get(source.file) ?? this.#parse(source);
    this.#shared.set(source.file, templates);
    return templates;
  }

  #run(source: Source, scope: Data, parse: () => Template[]): string {
    const { liquid } = this.#dialect;
    const context = new Context({}, liquid.options, { sync: true, globals: scope }, { liquid });
    bound(context);
    try {
      const text: string = liquid.renderSync(parse(), context);
      context.memoryLimit.use(text.length);
      return text;
    } catch (error) {
      const token = LiquidError.is(error) ? error.token : undefined;
      const place = token && this.#parsers.get(token.file ?? "")?.placeOf(token.begin);
      const cause = `its Liquid failed: ${reasonOf(error)}`;
      throw new ToolError({ file: source.file, line: source.bodyLine, ...place, cause });
    }
  }
}
