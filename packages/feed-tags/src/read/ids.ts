import type { Diagnostic } from "@tools/core/diagnostics";
import type { Post } from "../blog.ts";

/** Hands out each URL once; a repeat gets a number as its fragment. */
function createClaims(taken: Iterable<string>): (url: string) => string {
  const uses = new Map([...taken].map((url) => [url, 1]));
  return (url) => {
    const count = (uses.get(url) ?? 0) + 1;
    uses.set(url, count);
    return count === 1 ? url : `${url}${url.includes("#") ? "-" : "#"}${count}`;
  };
}

function sameUrlWarning({ file, url, language }: Post, older: Post): Diagnostic {
  if (language === older.language)
    return {
      file,
      cause: `an older post has the same URL, ${url}`,
      remedy: "Give one of them another slug or permalink.",
    };
  return {
    file,
    cause: `its translation has the same URL, ${url}, since plugins such as jekyll-polyglot do not run here`,
    remedy: "Give --site _site, to find each translation's page in the built site.",
  };
}

/** Of posts that would share an id the oldest keeps it, so that no id changes when a post is added. */
export function makeIdsUnique(posts: Post[], warnings: Diagnostic[]): Post[] {
  const unclaimed = new Set(posts.map(({ atomId }) => atomId));
  const claimAtom = createClaims(unclaimed);
  const claimJson = createClaims([]);
  const byUrl = new Map<string, Post>();
  for (const post of posts.toReversed()) {
    const older = byUrl.get(post.url);
    if (older) warnings.push(sameUrlWarning(post, older));
    byUrl.set(post.url, post);
    post.jsonId = claimJson(post.url);
    if (!unclaimed.delete(post.atomId)) post.atomId = claimAtom(post.url);
  }
  return posts;
}
