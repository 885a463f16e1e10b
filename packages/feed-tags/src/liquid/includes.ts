import { dirname, join } from "node:path";
import type { Context, Liquid, Template } from "liquidjs";
import { type Config, folderSetting } from "../jekyll/config.ts";
import type { Source } from "../jekyll/front-matter.ts";
import { themeOf } from "../jekyll/layouts.ts";
import { readInside } from "../jekyll/source-files.ts";
import type { Data } from "../jekyll/values.ts";
import type { TagReader } from "./parser.ts";
import { interpolated } from "./tags.ts";

const MAX_DEPTH = 50;
/** The file's name, which may hold outputs, and then the parameters. */
const MARKUP = /^((?:\{\{.*?\}\}|\S)*)(.*)$/s;
const PARAMETER = /(?<![\w-])([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|([\w.-]+))/gs;

function parametersOf(markup: string, liquid: Liquid): ((context: Context) => Data) | undefined {
  const parameters = [...markup.matchAll(PARAMETER)].map(([, key, double, single, variable = ""]) => {
    const text = double?.replaceAll('\\"', '"') ?? single?.replaceAll("\\'", "'");
    return (context: Context) => [key, text ?? liquid.evalValueSync(variable, context)];
  });
  if (parameters.length === 0) return undefined;
  return (context) => Object.fromEntries(parameters.map((parameter) => parameter(context)));
}

/** Jekyll's `include` and `include_relative`, and the `include_cached` of many themes. */
export function includeTags(
  config: Config,
  liquid: Liquid,
  parse: (source: Source) => Template[],
): Record<string, TagReader> {
  const loaded = new Map<string, Template[] | undefined>();
  const load = (file: string): Template[] | undefined => {
    if (!loaded.has(file)) {
      const body = readInside(file, config);
      loaded.set(file, body === undefined ? undefined : parse({ file, body, bodyLine: 1 }));
    }
    return loaded.get(file);
  };
  const theme = themeOf(config);
  const remedy =
    theme === undefined
      ? "Check the name."
      : `The files of ${theme} are not read. If it is one of them, give --site _site to take posts from the built pages.`;
  let depth = 0;

  const includeFrom =
    (folderOf: (file: string) => string): TagReader =>
    (token, parser) => {
      const [, written = "", rest = ""] = MARKUP.exec(token.args.trim()) ?? [];
      const nameIn = interpolated(written, liquid);
      const parametersIn = parametersOf(rest, liquid);
      return function* (context, emitter): Generator {
        const name = nameIn(context);
        const templates = name.includes("..") ? undefined : load(join(folderOf(token.file ?? ""), name));
        if (!templates)
          return parser.warn(token.begin, `the include "${name}" is not in the source, and was left out`, remedy);
        if (depth >= MAX_DEPTH) throw new Error(`includes nest over ${MAX_DEPTH} deep`);
        context.push(parametersIn ? { include: parametersIn(context) } : {});
        depth++;
        try {
          yield liquid.renderer.renderTemplates(templates, context, emitter);
        } finally {
          depth--;
          context.pop();
        }
      };
    };
  const include = includeFrom(() => join(config.source, folderSetting(config.values, "includes_dir")));
  return { include, include_cached: include, include_relative: includeFrom(dirname) };
}
