import { slugify } from "../jekyll/slugify.ts";

/** File systems allow 255 bytes in a name. */
const LONGEST = 200;
const EMOJI = /[\p{Extended_Pictographic}\p{Emoji_Modifier}\p{Regional_Indicator}\u{e0020}-\u{e007f}]|\u20e3/gu;
/** Choosing between text and emoji style makes no other tag. */
const VARIATION = /\ufe0e|\ufe0f/g;

function codePoint(symbol: string): string {
  return ` u${symbol.codePointAt(0)?.toString(16)} `;
}

/** Whether a slug can be seen. That of "❤️" is only its variation selector. */
export function isVisible(slug: string): boolean {
  return /[\p{L}\p{Nd}]/u.test(slug);
}

/** Jekyll's slug, with the + of C++ and the # of C# spelled out. */
export function plainSlug(name: string): string {
  return slugify(name.replace(/(?<=[\p{L}\p{Nd}])#(?![\p{L}\p{Nd}])/gu, " sharp ").replaceAll("+", " plus "));
}

/** Names that share this are one term. It is never empty. */
export function distinctSlug(name: string): string {
  const bare = name.replace(VARIATION, "") || name;
  const slug = plainSlug(bare.replace(EMOJI, codePoint));
  return isVisible(slug) ? slug : slugify(bare.replace(/\S/gu, codePoint));
}

function fitsFolder(slug: string): boolean {
  return Buffer.byteLength(slug) <= 255;
}

/** The slug that a Jekyll theme links to, if a folder can have that name on every system. */
export function linkedSlug(name: string, mode: string): string | undefined {
  const slug = slugify(name, mode);
  return /^[. ]*$|[/\\:*?"<>|\p{Cc}]/u.test(slug) || !fitsFolder(slug) ? undefined : slug;
}

/** Cuts a slug that no folder could be named, keeping it distinct. */
export function shortened(slug: string): string {
  if (fitsFolder(slug)) return slug;
  const start = Buffer.from(slug)
    .toString("utf8", 0, LONGEST)
    .replace(/[-\ufffd]+$/, "");
  return `${start}-${process.getBuiltinModule("node:crypto").createHash("sha256").update(slug).digest("hex").slice(0, 12)}`;
}
