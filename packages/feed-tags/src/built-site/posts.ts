import type { DatedPage } from "./choose-posts.ts";
import type { PageFacts, TermGroup } from "./facts.ts";
import { Tally } from "./tally.ts";
import { comparable, SEPARATOR } from "./title.ts";
import type { BuiltPost } from "./types.ts";

/** What is left of a page's `<title>` without the page's own title: the site's name. */
function restOfTitle({ documentTitle, title, isTitleShown }: PageFacts): string | undefined {
  const cuts = [...documentTitle.slice(0, 500).matchAll(SEPARATOR)];
  for (const { index, 0: separator } of cuts.reverse()) {
    const [before, after] = [
      documentTitle.slice(0, index).trim(),
      documentTitle.slice(index + separator.length).trim(),
    ];
    if (!isTitleShown || comparable(before) === comparable(title)) return after || undefined;
    if (comparable(after) === comparable(title)) return before || undefined;
  }
  return undefined;
}

export function siteTitle(posts: PageFacts[], home: PageFacts | undefined): string | undefined {
  const stated = Tally.of([home, ...posts].map((page) => page?.siteName)).commonest();
  const shared = Tally.of(posts.map(restOfTitle)).commonest(Math.min(2, posts.length));
  const homeTitle = home?.documentTitle
    .split(SEPARATOR)
    .map((part) => part.trim())
    .find((part) => !/^(?:home|index|)$/i.test(part));
  const brand = Tally.of(posts.map((page) => page.brand)).commonest();
  return stated ?? shared ?? brand ?? homeTitle;
}

function withoutSiteName(title: string, name: string | undefined): string {
  for (const { index, 0: separator } of title.slice(0, 500).matchAll(SEPARATOR)) {
    const [before, after] = [title.slice(0, index).trim(), title.slice(index + separator.length).trim()];
    if (after === name) return before;
    if (before === name) return after;
  }
  return title;
}

/** "Open Source" and "open-source" are one term, and "C" and "C++" two. */
const termKey = (name: string): string => name.toLowerCase().replace(/[\s_-]+/g, "");

function eachOnce(names: string[]): string[] {
  const byKey = new Map<string, string>();
  for (const name of names) if (!byKey.has(termKey(name))) byKey.set(termKey(name), name);
  return [...byKey.values()];
}

/** The terms of each post. Metadata that is often meant for search engines counts only on a site that shows no terms. */
function termsOfPosts(posts: DatedPage[], home: PageFacts | undefined): Pick<BuiltPost, "tags" | "categories">[] {
  const spell = ({ kind, names }: TermGroup): string => [kind, ...names].join("\n");
  const counts = Tally.of(posts.flatMap(({ termGroups }) => [...new Set(termGroups.map(spell))]));
  const onHomePage = new Set(home?.termGroups.map(spell));
  // What every post shows alike is a tag cloud or a menu, if the home page shows it too or it is long and stands apart.
  const isCloud = (group: TermGroup): boolean =>
    posts.length > 1 &&
    !group.isInArticle &&
    counts.count(spell(group)) === posts.length &&
    (onHomePage.has(spell(group)) || (group.names.length > 2 && posts.length > 2));
  const found = posts.map(({ termGroups, article: { stated } }) => {
    const own = termGroups.filter((group) => !isCloud(group));
    const [tags, categories] = ["tag", "category"].map((kind) =>
      own.flatMap((group) => (group.kind === kind ? group.names : [])),
    ) as [string[], string[]];
    const [tagKeys, categoryKeys] = [new Set(tags.map(termKey)), new Set(categories.map(termKey))];
    const statedTags = stated.tags.filter((name) => tagKeys.has(termKey(name)) || !categoryKeys.has(termKey(name)));
    return { tags: [...statedTags, ...tags], categories, stated };
  });
  const [hasTags, hasCategories] = [
    found.some(({ tags }) => tags.length > 0),
    found.some(({ categories }) => categories.length > 0),
  ];
  const keywords = Tally.of(found.map(({ stated }) => stated.keywords.join()));
  return found.map(({ tags, categories, stated }) => {
    const areOwn = posts.length < 3 || keywords.count(stated.keywords.join()) < posts.length;
    return {
      tags: eachOnce(hasTags || !areOwn ? tags : stated.keywords),
      categories: eachOnce(hasCategories ? categories : stated.sections),
    };
  });
}

/** Makes posts of pages, leaving out what a page only repeats of its site. `place` gives each its file and URL. */
export function describePosts(
  pages: DatedPage[],
  home: PageFacts | undefined,
  place: (page: DatedPage) => Pick<BuiltPost, "file" | "url">,
): BuiltPost[] {
  const name = siteTitle(pages, home);
  const terms = termsOfPosts(pages, home);
  const ownValue = (key: "description" | "image"): ((page: DatedPage) => string | undefined) => {
    const counts = Tally.of(pages.map((page) => page[key]));
    const isShared = (value: string | undefined): boolean =>
      value === home?.[key] || counts.count(value) > Math.max(1, pages.length / 2);
    return (page) => (isShared(page[key]) ? undefined : page[key]);
  };
  const [summaryOf, imageOf] = [ownValue("description"), ownValue("image")];
  return pages.map((page, index) => ({
    ...place(page),
    path: page.path,
    title: (page.isTitleShown ? page.title : withoutSiteName(page.title, name)) || (page.key.split("/").at(-1) ?? ""),
    date: page.date,
    updated: page.updated && page.updated.instant > page.date.instant ? page.updated : undefined,
    tags: terms[index]?.tags ?? [],
    categories: terms[index]?.categories ?? [],
    authors: page.article.authors,
    summary: summaryOf(page),
    image: imageOf(page),
    language: page.language,
  }));
}
