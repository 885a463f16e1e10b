// Ruby's Liquid makes sense of much that is not quite Liquid, and themes depend on it. These give the standard spelling.

const QUOTED = `"[^"]*"|'[^']*'`;
const FRAGMENT = String.raw`${QUOTED}|(?:[^\s,|'"]|${QUOTED})+`;
const FIRST_FRAGMENT = new RegExp(FRAGMENT);
const PIPED_PART = new RegExp(`(?:${QUOTED}|[^|])+`, "g");
const ARGUMENT = new RegExp(String.raw`[:,]\s*(\w+\s*:\s*)?(${FRAGMENT})`, "g");
const CONDITION_WORD = new RegExp(`${QUOTED}|[=!<>]=|<>|[<>]|(?:[^\\s'"=!<>]|${QUOTED})+`, "g");
const OPERATOR = /^(?:[=!<>]=|<>|[<>]|contains)$/;

/** A literal stays; anything else is a variable made of the words in it, so `{{a.b}}` and `(a.b` mean a.b. */
function operand(fragment = ""): string {
  if (/^(?:".*"|'.*'|-?\d+(?:\.\d+)?|\(\S+\.\.\S+\))$/s.test(fragment)) return fragment;
  const steps = fragment.match(/\[[^[\]]+\]|[\w-]+\??/g) ?? ["nil"];
  return steps.join(".").replaceAll(".[", "[");
}

/** To Ruby a backslash in a string is just a backslash. */
export function literalBackslashes(markup: string): string {
  return markup.replaceAll("\\", "\\\\");
}

/** A value with its filters. */
export function laxValue(markup: string): string {
  const [value = "", ...filters] = markup.match(PIPED_PART) ?? [];
  const calls = filters.flatMap((filter) => {
    const name = /\w+/.exec(filter)?.[0];
    const values = [...filter.matchAll(ARGUMENT)].map(([, key = "", fragment]) => key + operand(fragment));
    return name === undefined ? [] : [values.length > 0 ? `${name}: ${values.join(", ")}` : name];
  });
  return [operand(FIRST_FRAGMENT.exec(value)?.[0]), ...calls].join(" | ");
}

/** Comparisons joined by `and` and `or`. Whatever follows a comparison is ignored, `&&` and `||` included. */
export function laxCondition(markup: string): string {
  const clauses: string[][] = [[]];
  for (const word of markup.match(CONDITION_WORD) ?? []) {
    if (word === "and" || word === "or") clauses.push([word], []);
    else clauses.at(-1)?.push(word);
  }
  const standard = clauses.map(([left, operator = "", right], index) => {
    if (index % 2 === 1) return left;
    return OPERATOR.test(operator)
      ? `${operand(left)} ${operator.replace("<>", "!=")} ${operand(right)}`
      : operand(left);
  });
  return standard.join(" ");
}

/** The head of a `for` loop. Its limit and offset count wherever they stand, even after a `|`. */
export function laxLoop(markup: string): string {
  const [, variable, collection, reversed = ""] =
    /^([\w-]+)\s+in\s+(\([^()]*\)|[^\s,|]+)\s*(reversed)?/.exec(markup) ?? [];
  if (collection === undefined || /["']/.test(collection)) return markup;
  const bounds = [...markup.matchAll(/\b(limit|offset)\s*:\s*([^\s,|]+)/g)].map(
    ([, key, value]) => `${key}: ${operand(value)}`,
  );
  return [variable, "in", operand(collection.replaceAll(" ", "")), reversed, ...bounds].join(" ");
}
