import { posix } from "node:path";
import { type Context, type Liquid, type Template, TypeGuards } from "liquidjs";
import type { Document } from "../jekyll/documents.ts";
import { atomPath, blogTitle } from "../jekyll/settings.ts";
import type { Site } from "../jekyll/site.ts";
import { toText } from "../jekyll/values.ts";
import { attributes, escapeText } from "../markup.ts";
import { PLUGIN_REMEDY, type TagReader } from "./parser.ts";

/** A tag's argument, which may hold outputs such as `{{ page.file }}`. */
export function interpolated(markup: string, liquid: Liquid): (context: Context) => string {
  return (context) => markup.replace(/\{\{-?(.*?)-?\}\}/gs, (_, value) => toText(liquid.evalValueSync(value, context)));
}

/** Jekyll's markup without the colours, which would need the site's stylesheet. */
function highlight(liquid: Liquid): TagReader {
  return (token, parser, rest) => {
    const language = /^\S*/.exec(token.args.toLowerCase())?.[0] ?? "";
    const start = `<code${attributes({ class: `language-${language.replaceAll("+", "-")}`, "data-lang": language })}>`;
    const templates: Template[] = [];
    for (
      let next = rest.shift();
      next && !(TypeGuards.isTagToken(next) && next.name === "endhighlight");
      next = rest.shift()
    ) {
      templates.push(parser.parseToken(next, rest));
    }
    return function* (context): Generator<unknown, string, string> {
      const code = (yield liquid.renderer.renderTemplates(templates, context)).replace(/^\n+|(?<!\n)\n+$/g, "");
      const edge = toText(context.getSync(["highlighter_prefix"]));
      return `${edge}<figure class="highlight"><pre>${start}${escapeText(code)}</code></pre></figure>${edge}`;
    };
  };
}

/** Every name that `link` and `post_url` know a post by. Where two share one, the older has it. */
function indexPosts(posts: Document[]): Map<string, Document> {
  const loosely = posts.map((post) => [post.date.format("%F-") + post.slug, post] as const);
  const exactly = posts.flatMap((post) => {
    const stem = post.path.slice(0, -posix.extname(post.path).length);
    return [post.path, stem.replace("_posts/", "")].map((name) => [name, post] as const);
  });
  return new Map([...loosely, ...exactly]);
}

/** Jekyll's tags other than includes, and the two of its plugins without which a page's head is incomplete. */
export function createTags(site: Site, liquid: Liquid): Record<string, TagReader> {
  const { config } = site;
  let posts: Map<string, Document> | undefined;
  const findPost = (name: string): Document | undefined => {
    posts ??= indexPosts(site.posts);
    return posts.get(name);
  };
  const linkTo =
    (find: (name: string) => { url: string } | undefined): TagReader =>
    (token, parser) => {
      const nameIn = interpolated(token.args.trim(), liquid);
      return (context) => {
        const name = nameIn(context).replace(/^\//, "");
        const target = find(name);
        if (!target)
          parser.warn(token.begin, `${token.name} finds no "${name}", so the link is empty`, "Check the name.");
        return target && config.addresses.relative(target.url);
      };
    };
  const padded = (name: string): string => posix.basename(name).replace(/(?<=^\d+-(?:\d+-)?)\d(?=-)/g, "0$&");

  return {
    highlight: highlight(liquid),
    post_url: linkTo((name) => findPost(name) ?? findPost(padded(name))),
    link: linkTo((path) => site.find(path) ?? findPost(path)),
    feed_meta: () => () => {
      const href = config.addresses.absolute(atomPath(config));
      return `<link${attributes({ type: "application/atom+xml", rel: "alternate", href, title: blogTitle(config) })}>`;
    },
    seo(token, parser) {
      parser.warn(token.begin, 'the Liquid tag "seo" gives only a title', PLUGIN_REMEDY);
      return (context) => {
        const title = `${toText(context.getSync(["page", "title"]))} | ${blogTitle(config)}`;
        const isWanted = "layout" in context.globals && !/title=false/.test(token.args);
        return isWanted ? `<title>${escapeText(title)}</title>` : "";
      };
    },
  };
}
