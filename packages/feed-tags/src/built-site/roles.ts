import { type Element, HEADINGS } from "./html/element.ts";

/** What an element is for, as its tag, classes and attributes say. Each role is one bit. */
export const Role = {
  /** Never part of a post's text: share buttons, comments, a table of contents, links to other posts. */
  widget: 1,
  /** A menu or a sidebar. */
  menu: 2,
  /** A header, a footer, or a line of details such as the author and the reading time. */
  details: 4,
  /** Holds a post's text, and is known by a standard or by a class that means nothing else. */
  body: 8,
  /** May hold a post's text: "prose", "content". */
  text: 16,
  title: 32,
  date: 64,
  published: 128,
  updated: 256,
  tags: 512,
  categories: 1024,
  author: 2048,
  /** One item in a list of posts. */
  card: 4096,
  /** Shows things that belong to other posts or to the whole site: related posts, a tag cloud, comments. */
  others: 8192,
  /** For screen readers only, or an icon. */
  decoration: 16384,
  /** Code or a drawing, or a part of one. It has no other role. */
  code: 32768,
} as const;

/** Matches whole words of a class: "share" is in "post-share-box", and not in "shareholder". */
const words = (pattern: string): RegExp => new RegExp(`(?<![a-z])(?:${pattern.replace(/\s+/g, "")})(?![a-z])`);
/** Matches a whole class. */
const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern.replace(/\s+/g, "")})$`);

const CLASS_ROLES: [role: number, pattern: RegExp][] = [
  [
    Role.widget | Role.others,
    words(`related|relatedposts|recommend(?:ed|ations?)?|recent|popular|trending|read-(?:next|more)|more-(?:posts|stories)|
      (?:tag|category)-?cloud|comments|comment-(?:area|box|container|form|list|respond|section|wrap|wrapper)|disqus|
      search-(?:results?|hints)|p-comment|h-cite|giscus|utterances|webmentions?|pager|pagination|paginator|paginav|prev-?next|next-?prev(?:ious)?|pre-next|
      (?:post|article|entry|page)s?-(?:nav|navigation|comment|links)|(?:prev|previous|next)-(?:post|article)|
      (?:post|article|nav)-(?:prev|previous|next)`),
  ],
  [
    Role.widget,
    words(`share|sharing|sharedaddy|social|toc|table-of-contents|breadcrumbs?|subscribe|newsletter|adsbygoogle|
      copyright|licen[sc]e|licensing|reward|donate|sponsor|author-(?:bio|box|card)|bio|back-to-top|edit-(?:this-)?(?:page|post|link)|
      reading-time|read-time|skip-link|post-(?:eof|end|tail)`),
  ],
  [Role.menu, words("nav|navbar|navigation|menu|sidebar|side-bar|aside|widgets?|drawer|masthead|topbar|modal")],
  [
    Role.details,
    words(`meta|metas|metadata|byline|dateline|header|footer|subtitle|subheading|standfirst|
      (?:post|article|entry|page)-(?:info|details|head|foot|description)`),
  ],
  [
    Role.body,
    whole(`e-content|(?:[a-z]+-)?(?:post|entry|article)-(?:content|body|text|entry)|post-full-content|
      gh-content|wp-block-post-content|postcontent|postbody|entrytext|blog-post-(?:content|body|container)`),
  ],
  [Role.text, words("prose|markdown|typeset|content|rich-text|body")],
  [Role.title, words("title|headline|p-name|posttitle")],
  [
    Role.date,
    words("date|time|datetime|pubdate|postdate|timeago|timestamp|posted|published|created|byline|dateline|datum|fecha"),
  ],
  [Role.published, words("published|pubdate|publish|posted|created?")],
  [Role.updated, words("updated?|modified|lastmod|edited|revised|revision")],
  [Role.tags, words("tags?|p-category|taglist|post-terms")],
  [Role.categories, /(?<![a-z]|\bp-)(?:category|categories|cat-links)(?![a-z])/],
  [Role.author, words("authors?")],
  [Role.card, words("card|teaser|preview|excerpt|summary|(?:post|list|archive|article)-item|post-entry")],
  [Role.decoration, whole("sr-only|visually-?hidden|screen-reader-text|material-(?:icons|symbols).*")],
];

/** Classes that name a state, a colour, an icon or a language, such as "has-sidebar" and "language-toc". */
const SAYS_NO_ROLE = /[:[/]|^(?:has|with|no|is|not|text|bg|border|fa|icon|language|highlight|justify|items|place)-/;

const TAG_ROLES = new Map<string, number>([
  ["nav", Role.menu],
  ["aside", Role.menu],
  ["dialog", Role.menu | Role.widget],
  ["form", Role.widget],
  ["header", Role.details],
  ["hgroup", Role.details],
  ["footer", Role.details],
  ["address", Role.details],
  ["time", Role.date],
]);

/** For the values of `itemprop`, `property` and `role`. */
const VALUE_ROLES = new Map<string, number>([
  ["articleBody", Role.body],
  ["text", Role.body],
  ["headline", Role.title],
  ["datePublished", Role.date | Role.published],
  ["dateCreated", Role.date | Role.published],
  ["dateModified", Role.date | Role.updated],
  ["author", Role.author],
  ["comment", Role.widget | Role.others],
  ["navigation", Role.menu],
  ["complementary", Role.menu],
  ["search", Role.menu],
  ["banner", Role.details],
  ["contentinfo", Role.details],
]);

/** A site repeats the same few classes on every page. */
const known = new Map<string, number>();

function rolesOfClasses(classes: string): number {
  let roles = known.get(classes);
  if (roles !== undefined) return roles;
  roles = 0;
  for (const name of classes.slice(0, 1000).split(/\s+/)) {
    if (SAYS_NO_ROLE.test(name)) continue;
    // "blogPost__footer" is read as "blog-post-footer".
    const dashed = name
      .replace(/(?<=[a-z])(?=[A-Z])|[_-]+/g, "-")
      .replace(/^-/, "")
      .toLowerCase();
    for (const [role, pattern] of CLASS_ROLES) if (pattern.test(dashed)) roles |= role;
  }
  if (known.size > 5000) known.clear();
  // A copy, since a slice of a page keeps the whole page in memory.
  known.set(structuredClone(classes), roles);
  return roles;
}

/** Generators name a heading, or its section, after the author's words: id="related-work" marks no widget. */
function hasGeneratedId(element: Element): boolean {
  if (HEADINGS.has(element.name) || element.name === "li" || element.name === "a") return true;
  const isSection = element.name === "section" || element.has("class", "section");
  return isSection && element.childElements.slice(0, 2).some(({ name }) => HEADINGS.has(name));
}

export function rolesOf(element: Element): number {
  let roles = TAG_ROLES.get(element.name) ?? 0;
  for (const [name, value] of element.attributes) {
    if (name === "class") roles |= rolesOfClasses(value);
    else if (name === "id") roles |= hasGeneratedId(element) || value === "markdown-toc" ? 0 : rolesOfClasses(value);
    else if (name === "itemprop" || name === "role" || name === "property")
      for (const word of value.split(/[\s:]+/)) roles |= VALUE_ROLES.get(word) ?? 0;
    else if (name === "pubdate") roles |= Role.published;
    else if (name === "rel" && element.has("rel", "author")) roles |= Role.author;
    else if (name === "data-pagefind-body") roles |= Role.text;
  }
  return roles;
}
