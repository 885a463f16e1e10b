// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are scripts
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import fc from "fast-check";
import jsTokens from "js-tokens";
import { expect, test } from "vitest";
import { outlineScript } from "../src/references/script-outline.ts";

const literalsOf = (js) => outlineScript(js).literals.map(({ start, end }) => js.slice(start, end));

/** The same by js-tokens, which reads every token and is several times slower. */
function judge(js) {
  return [...jsTokens(js)].flatMap(({ type, value }) => {
    if (type === "RegularExpressionLiteral") return value.slice(1, value.lastIndexOf("/"));
    if (type === "TemplateHead" || type === "TemplateMiddle") return value.slice(1, -2);
    return type === "StringLiteral" || type.includes("Template") ? value.slice(1, -1) : [];
  });
}

test("a template becomes a concatenation, and a comment a space", () => {
  expect(outlineScript("load(`/img/${name}.png`, /x/g)/* why */").code).toBe(`load("0"+(name)+"1", '2'g) `);
});

test("it finds the literals that js-tokens finds, in generated scripts", () => {
  const space = fc.constantFrom("", " ", "/* ' */", '// "\n', "// '\r");
  const { statement } = fc.letrec((tie) => {
    const joined = (...parts) =>
      fc
        .tuple(...parts.flatMap((part) => [typeof part === "string" ? fc.constant(part) : part, space]))
        .map((all) => all.join(" "));
    const value = tie("value");
    return {
      value: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("a", "1", "a++", "a.in", "a[0]", '"\\"//"', "'`/*'", "`'\\``", '/[/"]\\//g'),
        joined(value, "/", value),
        joined("f(", value, ")"),
        joined("typeof", value),
        joined("`a${", value, "}'${", "({b:", value, "})", "}`"),
      ),
      statement: fc.oneof(joined(value, ";"), joined("if (", value, ")", value, ";"), joined("if (a) {}", value, ";")),
    };
  });
  const property = fc.property(fc.array(statement, { maxLength: 3 }), (statements) => {
    expect(literalsOf(statements.join(""))).toEqual(judge(statements.join("")));
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
});

test.each(["es-module-lexer", "js-tokens", "picomatch/lib/parse.js"])("and in the code of %s", (name) => {
  const js = readFileSync(createRequire(import.meta.url).resolve(name), "utf8");
  expect(literalsOf(js)).toEqual(judge(js));
});
