import type { Diagnostic } from "@tools/core/diagnostics";
import type { Document } from "../jekyll/documents.ts";
import type { Site } from "../jekyll/site.ts";

export interface Identity {
  url: string;
  jsonId: string;
  atomId: string;
}

/** Hands out each URL once; a repeat gets a number as its fragment. */
function createClaims(taken: string[]): (url: string) => string {
  const uses = new Map(taken.map((url) => [url, 1]));
  return (url) => {
    const count = (uses.get(url) ?? 0) + 1;
    uses.set(url, count);
    return count === 1 ? url : `${url}${url.includes("#") ? "-" : "#"}${count}`;
  };
}

/** Of posts that would share an id the oldest keeps it, so that no id changes when a post is added. */
export function identify({ posts, config: { addresses } }: Site, warnings: Diagnostic[]): Map<Document, Identity> {
  const wanted = posts.toReversed().map((post) => [post, addresses.atomId(post.id)] as const);
  const unclaimed = new Set(wanted.map(([, id]) => id));
  const claimAtom = createClaims([...unclaimed]);
  const claimJson = createClaims([]);
  const identities = new Map<Document, Identity>();
  for (const [post, id] of wanted) {
    const url = addresses.absolute(post.url);
    const jsonId = claimJson(url);
    if (jsonId !== url) {
      const cause = `an older post has the same URL, ${url}`;
      warnings.push({ file: post.file, cause, remedy: "Give one of them another slug or permalink." });
    }
    identities.set(post, { url, jsonId, atomId: unclaimed.delete(id) ? id : claimAtom(url) });
  }
  return identities;
}
