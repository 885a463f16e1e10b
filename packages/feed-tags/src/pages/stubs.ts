import type { Diagnostic } from "@tools/core/diagnostics";
import { dropForbidden } from "../markup.ts";
import { type Taxonomy, type Term, termUrl } from "../terms.ts";

/** JSON is YAML, and its quotes keep `yes` and `a: b` text. Ruby would take these two for line ends. */
function toYaml(value: unknown): string {
  const json = JSON.stringify(typeof value === "string" ? dropForbidden(value) : value);
  return json.replaceAll("\u2028", "\\L").replaceAll("\u2029", "\\P");
}

/** The key under which Jekyll files most of the term's posts, even if that is the number 404 or "a,". */
function jekyllKey({ name, spellings }: Term): unknown {
  return spellings.includes(name) ? name : spellings[0];
}

/** A page of front matter alone, which Jekyll renders with the layout. */
export function renderStub(taxonomy: Taxonomy, term: Term, layout: string): string {
  const lines = [
    `layout: ${toYaml(layout)}`,
    `${taxonomy.singular}: ${toYaml(jekyllKey(term))}`,
    `title: ${toYaml(taxonomy.titlePrefix + term.name)}`,
    `permalink: ${toYaml(termUrl(taxonomy, term))}`,
  ];
  if (term.spellings.length > 1) lines.push(`spellings: [${term.spellings.map(toYaml).join(", ")}]`);
  return `---\n${lines.join("\n")}\n---\n`;
}

export function checkSpellings({ singular, plural }: Taxonomy, term: Term, file: string): Diagnostic | undefined {
  if (term.spellings.length === 1) return undefined;
  return {
    file,
    cause: `Jekyll keeps ${term.spellings.map(toYaml).join(" and ")} apart, so site.${plural}[page.${singular}] lacks some posts`,
    remedy: "Spell them alike, or have the layout go through page.spellings.",
  };
}
