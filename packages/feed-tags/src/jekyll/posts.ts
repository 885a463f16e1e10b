import { isUtf8 } from "node:buffer";
import { existsSync } from "node:fs";
import { isAbsolute, join, posix } from "node:path";
import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { comparePaths } from "@tools/core/paths";
import { readWhole } from "@tools/core/read";
import { walk } from "@tools/core/walk";
import { type Config, folderSetting } from "./config.ts";
import type { Defaults } from "./defaults.ts";
import { DATED_NAME, type Document, isMarkdown, makeDocument } from "./documents.ts";
import { checkFences, splitFrontMatter } from "./front-matter.ts";
import type { SourceFile } from "./source-files.ts";
import { isSet } from "./values.ts";

interface PostFile {
  file: string;
  /** Below `collections_dir`. */
  path: string;
  /** "plain" is a file in the folder of `--posts`. */
  role: "posts" | "drafts" | "plain";
}

export function belowCollectionsDir(below: string, { values }: Config): string {
  const prefix = `${folderSetting(values, "collections_dir")}/`;
  return below.startsWith(prefix) ? below.slice(prefix.length) : below;
}

function isText(path: string, config: Config): boolean {
  return isMarkdown(path, config) || /\.html?$/i.test(path);
}

export function postFilesAmong(files: SourceFile[], config: Config): PostFile[] {
  return files.flatMap(({ file, below, role }) => {
    if (role !== "posts" && role !== "drafts") return [];
    const name = posix.basename(below);
    const isPost = (role === "posts" ? DATED_NAME : /\.[^.]+$/).test(name) && !/\.ya?ml$/.test(name);
    return isPost ? [{ file, path: belowCollectionsDir(below, config), role }] : [];
  });
}

/** The posts in a plain folder, which is looked for in the source and then in the working directory. */
export async function findPlainPosts(folder: string, config: Config, diagnostics: Diagnostics): Promise<PostFile[]> {
  const inSource = join(config.source, folder);
  const found = await walk([!isAbsolute(folder) && existsSync(inSource) ? inSource : folder], {
    accept: (name) => isMarkdown(name, config),
    skip: (_, below) => /\/(?:\.|node_modules$)/.test(`/${below}`),
  });
  diagnostics.errors.push(...found.errors);
  diagnostics.warnings.push(...found.warnings);
  // A post that shares a folder with its pictures is named after the folder.
  return found.files.map(({ path, below }) => ({
    file: path,
    path: `_posts/${below.replace(/\/index(?=\.\w+$)/, "")}`,
    role: "plain",
  }));
}

export function isPublished({ data }: Document, { values }: Config): boolean {
  return !("published" in data) || isSet(data.published) || isSet(values.unpublished);
}

export function oldestFirst(a: Document, b: Document): number {
  return a.date.instant - b.date.instant || comparePaths(a.path, b.path);
}

/** Returns a function that reads one post, or returns nothing if Jekyll would not publish it. */
export function createPostReader(
  config: Config,
  defaultsFor: Defaults,
  { errors, warnings }: Diagnostics,
): (file: PostFile) => Document | undefined {
  const now = isSet(config.values.future) ? Number.POSITIVE_INFINITY : (config.time?.instant ?? Date.now());
  const read = ({ file, path, role }: PostFile): Document | undefined => {
    const bytes = readWhole(file);
    // Jekyll takes a dated file with any ending for a post, unless it is no text: a picture, say.
    if (!isText(path, config) && !isUtf8(bytes)) return undefined;
    const source = splitFrontMatter(config.read(file, bytes), file);
    const doubt = checkFences(source);
    if (doubt) warnings.push(doubt);
    const defaults = defaultsFor(path, "posts");
    if (role === "plain" && !DATED_NAME.test(posix.basename(path)) && !("date" in { ...defaults, ...source.data })) {
      const remedy = "Give it a date in its front matter, or start its name with one.";
      warnings.push({ file, cause: "it has no date, and was left out", remedy });
      return undefined;
    }
    const above = path.slice(0, path.indexOf(role === "drafts" ? "_drafts" : "_posts"));
    const categories = above.split("/").filter((name) => name !== "");
    const post = makeDocument(source, { collection: "posts", path, categories, defaults }, config);
    if (role === "drafts") post.data.draft ??= true;
    return isPublished(post, config) && post.date.instant <= now ? post : undefined;
  };
  return (postFile) => {
    try {
      return read(postFile);
    } catch (error) {
      errors.push(diagnose(error, postFile.file));
      return undefined;
    }
  };
}
