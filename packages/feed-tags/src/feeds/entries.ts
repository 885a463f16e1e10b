import type { Diagnostic } from "@tools/core/diagnostics";
import { languageIn } from "../blog.ts";
import { unreadableDate } from "../jekyll/config.ts";
import type { Document } from "../jekyll/documents.ts";
import { lineOfKey } from "../jekyll/front-matter.ts";
import type { Site } from "../jekyll/site.ts";
import { asData, asList, isSet, optionalText } from "../jekyll/values.ts";
import { dropForbidden } from "../markup.ts";
import type { Renderer } from "../renderer.ts";
import { termNames } from "../terms.ts";
import type { Moment } from "../time/moment.ts";
import { toMoment } from "../time/parse-time.ts";
import type { Zone } from "../time/zone.ts";
import { absoluteSetting, authorsIn } from "./authors.ts";
import { feedContent } from "./content.ts";
import type { Entry } from "./feed.ts";
import type { Identity } from "./ids.ts";

/** These keys are not Jekyll's own, so a value that is no date does not stop it, or us. */
export function updatedAt(post: Document, zone: Zone, warnings: Diagnostic[]): Moment {
  const key = ["last_modified_at", "updated"].find((name) => isSet(post.data[name]) && post.data[name] !== "");
  const updated = key === undefined ? post.date : toMoment(post.data[key], zone);
  if (updated || key === undefined) return updated ?? post.date;
  warnings.push(unreadableDate(post.data[key], { file: post.file, line: lineOfKey(post.head, key) }).diagnostic);
  return post.date;
}

export function makeEntry(post: Document, identity: Identity, updated: Moment, site: Site, renderer: Renderer): Entry {
  const { data } = post;
  const { html, text } = feedContent(dropForbidden(renderer.content(post)).trim(), identity.url);
  const summary = feedContent(optionalText(data.description) ?? renderer.excerpt(post), identity.url).text;
  const authors = authorsIn(data, site);
  const [image] = asList(data.image);
  return {
    identity,
    title: dropForbidden(post.title),
    summary: dropForbidden(summary).replace(/\n+/g, " "),
    html,
    text,
    published: post.date.toRfc3339(),
    updated: updated.toRfc3339(),
    terms: termNames([...post.tags, ...post.categories]),
    authors: authors.length > 0 ? authors : authorsIn(site.config.values, site),
    image: absoluteSetting(asData(image).path ?? image, site),
    language: languageIn(data),
  };
}
