// The posts of `--posts`: Markdown that another generator builds. What cannot be read as it would be gets a warning.
import { existsSync } from "node:fs";
import { isAbsolute, join, posix } from "node:path";
import type { Diagnostic, Diagnostics } from "@tools/core/diagnostics";
import { formatCount } from "@tools/core/messages";
import { walk } from "@tools/core/walk";
import type { Config } from "../jekyll/config.ts";
import type { Defaults } from "../jekyll/defaults.ts";
import { DATED_NAME, type Document, isMarkdown, makeDocument } from "../jekyll/documents.ts";
import { checkFences, type FrontMatter } from "../jekyll/front-matter.ts";
import { isDue } from "../jekyll/posts.ts";
import { isSet, toText } from "../jekyll/values.ts";
import type { Moment } from "../time/moment.ts";
import { parseTime } from "../time/parse-time.ts";
import { hasPage } from "./page-files.ts";
import { readPlainFrontMatter } from "./plain-front-matter.ts";

interface PlainFile {
  file: string;
  /** Where it would be in a Jekyll blog: "_posts/beans.md". */
  path: string;
}

const USE_SITE = "Give --site with the built site instead of --posts.";
const OTHER_FORMATS = /\.(?:mdx|mdoc|svx|adoc|asciidoc|org|rst|rmd|qmd|ipynb|pandoc)$/i;
const SHORTCODE = /\{\{[<%]/;
const FENCED_CODE = /^[ \t]*(`{3,}|~{3,})[\s\S]*?(?:^[ \t]*\1|$(?![\s\S]))/gm;

/** The folder is looked for in the source and then in the working directory. */
export async function findPlainPosts(folder: string, config: Config, diagnostics: Diagnostics): Promise<PlainFile[]> {
  const inSource = join(config.source, folder);
  const found = await walk([!isAbsolute(folder) && existsSync(inSource) ? inSource : folder], {
    // Hugo's and Zola's _index.md is the page of a section.
    accept: (name) => (isMarkdown(name, config) || OTHER_FORMATS.test(name)) && !name.startsWith("_index."),
    skip: (_, below) => /\/(?:\.|node_modules$)/.test(`/${below}`),
  });
  diagnostics.errors.push(...found.errors);
  diagnostics.warnings.push(...found.warnings);
  const others = found.files.filter(({ path }) => !isMarkdown(path, config));
  if (others[0]) {
    const cause = `only Markdown is read, and not MDX or other formats, so ${formatCount(others.length, "file")} such as this one had to be left out`;
    diagnostics.warnings.push({ file: others[0].path, cause, remedy: USE_SITE });
  }
  // A post that shares a folder with its pictures is named after the folder.
  return found.files
    .filter(({ path }) => isMarkdown(path, config))
    .map(({ path, below }) => ({ file: path, path: `_posts/${below.replace(/\/index(?=\.\w+$)/, "")}` }));
}

/**
 * Decides whether the body is Liquid, and returns the doubt that is left. Beside a `_config.yml` it is. Elsewhere
 * braces that stand only in code, such as `{{ .Title }}`, are the post's subject and must stay.
 */
function checkTemplates({ body, data }: FrontMatter, config: Config): string | undefined {
  if (!/\{[{%]/.test(body)) return undefined;
  const prose = body.replace(FENCED_CODE, "").replace(/`[^`\n]*`/g, "");
  if (SHORTCODE.test(config.file === undefined ? body : prose)) {
    data.render_with_liquid = false;
    return "its shortcodes are not run, and stay in feeds as they are written";
  }
  if (config.file !== undefined) return undefined;
  if (/\{[{%]/.test(prose))
    return "its template tags are read as Jekyll's Liquid, without the data of its own generator";
  data.render_with_liquid = false;
  return undefined;
}

function checkTermLists({ data }: FrontMatter, config: Config): string | undefined {
  const key = ["tags", "categories"].find((name) => typeof data[name] === "string" && /[^,\s] +\S/.test(data[name]));
  return key && config.file === undefined
    ? `its ${key} are split at spaces, as Jekyll does with text that is no list`
    : undefined;
}

/** Returns nothing if the file is no post. */
export function readPlainPost(
  { file, path }: PlainFile,
  config: Config,
  defaultsFor: Defaults,
  warnings: Diagnostic[],
): Document | undefined {
  const source = readPlainFrontMatter(config.read(file), file);
  if (source.head === "" && (checkFences(source) || /^---\w/.test(source.body))) {
    // It may say that the post is a draft.
    const remedy = `Start the file with YAML, TOML or JSON front matter, or use --site with the built site instead of --posts.`;
    warnings.push({ file, line: 1, cause: "its front matter cannot be read, so it was left out", remedy });
    return undefined;
  }
  const defaults = defaultsFor(path, "posts");
  if (!DATED_NAME.test(posix.basename(path)) && !("date" in { ...defaults, ...source.data })) {
    const remedy = "Give it a date in its front matter, or start its name with one.";
    warnings.push({ file, cause: "it has no date, and was left out", remedy });
    return undefined;
  }
  const doubts = [checkTemplates(source, config), checkTermLists(source, config)];
  const post = makeDocument(source, { collection: "posts", path, categories: [], defaults }, config);
  if (!isPlainDraft(post, config))
    for (const cause of doubts) if (cause !== undefined) warnings.push({ file, cause, remedy: USE_SITE });
  return post;
}

/** Whether its generator builds no page for it: a draft, or one of Hugo's posts that is not yet or no longer due. */
export function isPlainDraft({ data }: Document, config: Config): boolean {
  const dateAt = (key: string): Moment | undefined => parseTime(toText(data[key]), config.zone);
  const [from, until] = [dateAt("publishdate"), dateAt("expirydate")];
  if (from && !isDue(from, config)) return true;
  if (until && until.instant <= (config.time?.instant ?? Date.now())) return true;
  return /^true$/i.test(toText(data.draft)) && !isSet(config.values.show_drafts);
}

/** URLs follow Jekyll's rules, which the generator may not share. Where the site is built, its pages are the judge. */
export function checkPlainUrls(posts: Document[], config: Config): Diagnostic[] {
  const folder = [config.built, config.out].find((one) => hasPage(one, "/"));
  const isGuessed = config.values.permalink === "date" && config.permalink === undefined;
  const doubtful = posts.filter((post) =>
    folder ? !hasPage(folder, post.url) : isGuessed && !isSet(post.data.permalink),
  );
  const [first] = doubtful;
  if (!first) return [];
  const count = formatCount(doubtful.length, "post");
  const cause = folder
    ? `${folder} has no page at the URL of ${count}, such as ${first.url}`
    : `the URL of ${count} is not known, so Jekyll's default is used, such as ${first.url}`;
  return [
    {
      file: first.file,
      cause,
      remedy: `Give --permalink, such as /:path/ for Hugo, or use --site with the built site instead of --posts.`,
    },
  ];
}
