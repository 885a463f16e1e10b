export type TermKind = "tag" | "category";

/** What a path in a site is, by the names that generators give to their lists. */
export type PathKind = "home" | TermKind | "author" | "list" | "archive" | "page";

const TAG_FOLDER = "tags?|tagged|topics?|labels?|etiquetas?|etiquettes?|schlagwort|schlagworte|标签|標籤|タグ";
const CATEGORY_FOLDER = "category|categories|categorias?|categorie|kategorien?|分类|分類";

const TAG = new RegExp(`(?:^|/)(?:${TAG_FOLDER})/[^/]+$`, "i");
const CATEGORY = new RegExp(`(?:^|/)(?:${CATEGORY_FOLDER})/[^/]+$`, "i");
const NESTED_CATEGORY = new RegExp(`(?:^|/)(?:${CATEGORY_FOLDER})/.`, "i");
const TAG_INDEX = new RegExp(`(?:^|/)(?:${TAG_FOLDER})(?:-archive)?$`, "i");
const CATEGORY_INDEX = new RegExp(`(?:^|/)(?:${CATEGORY_FOLDER})(?:-archive)?$`, "i");
const AUTHOR = /(?:^|\/)authors?(?:\/[^/]+)?$/i;
/** "page/2", "page2", "index2" and "404". */
const LIST = /(?:^|\/)(?:page\/?\d+|index-?\d+)$|^404$/i;
/** "archives", "2024/03" and "series/soups". A post may have such a path too. */
const ARCHIVE = /(?:^|\/)(?:archives?|(?:19|20)\d\d(?:\/\d\d?){0,2}|series(?:\/[^/]+)?)$/i;

/** One spelling for "a/index.html", "a/", "a.html" and "a". The home page's is "". */
export function pageKey(path: string): string {
  return path.replace(/(?:(?:^|\/)index)?\.x?html?$|\/$/i, "").normalize();
}

/** Takes a `pageKey`. */
export function kindOf(key: string): PathKind {
  if (key === "") return "home";
  if (TAG.test(key)) return "tag";
  if (CATEGORY.test(key)) return "category";
  if (AUTHOR.test(key)) return "author";
  if (ARCHIVE.test(key)) return "archive";
  return LIST.test(key) || TAG_INDEX.test(key) || CATEGORY_INDEX.test(key) ? "list" : "page";
}

/** Whether a link leads to a term: to its page, or to its part of the index, as "/tags/#web" and "/tags/?tag=web" do. */
export function termKindOf(key: string, href: string): TermKind | undefined {
  const hasPart = /[#?]./.test(href);
  if (TAG.test(key) || (hasPart && TAG_INDEX.test(key)) || /[?&]tags?=./.test(href)) return "tag";
  if (NESTED_CATEGORY.test(key) || (hasPart && CATEGORY_INDEX.test(key)) || /[?&]category=./.test(href))
    return "category";
  return undefined;
}
