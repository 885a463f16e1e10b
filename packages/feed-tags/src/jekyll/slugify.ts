import { downcase } from "./values.ts";

/** What each of Jekyll's modes turns into a hyphen. */
const SEPARATORS = new Map([
  ["raw", /[ \t-\r]+/g],
  ["default", /[^\p{M}\p{L}\p{Nd}]+/gu],
  ["pretty", /[^\p{M}\p{L}\p{Nd}._~!$&'()+,;=@]+/gu],
  ["ascii", /[^A-Za-z0-9]+/g],
  ["latin", /[^A-Za-z0-9]+/g],
]);

/** The Latin letters that are not a plain one with an accent. */
const LATIN: Record<string, string> = { ß: "ss", æ: "ae", œ: "oe", ø: "o", đ: "d", ð: "d", ł: "l", þ: "th", ı: "i" };

function transliterate(text: string): string {
  const bare = downcase(text).normalize("NFD").replace(/\p{M}/gu, "");
  return bare.replace(/\P{ASCII}/gu, (letter) => LATIN[letter] ?? letter);
}

/** Jekyll's `slugify`, keeping the case. */
export function hyphenate(text: string, mode: string): string {
  const separators = SEPARATORS.get(mode);
  if (!separators) return text;
  return (mode === "latin" ? transliterate(text) : text).replace(separators, "-").replace(/^-|-$/g, "");
}

export function slugify(text: string, mode = "default"): string {
  return downcase(hyphenate(text, mode));
}

/** The title of a post that sets none. */
export function titleize(slug: string): string {
  const capitalize = ([first = "", ...rest]: string): string => {
    const [capital = "", ...more] = first.toUpperCase();
    return capital + downcase([...more, ...rest].join(""));
  };
  return slug.replace(/-+$/, "").split("-").map(capitalize).join(" ");
}
