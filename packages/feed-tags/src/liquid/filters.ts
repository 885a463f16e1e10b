import { type FilterImplOptions, toValue } from "liquidjs";
import type { Site } from "../jekyll/site.ts";
import { slugify } from "../jekyll/slugify.ts";
import { asData, splitWords, toText } from "../jekyll/values.ts";
import { toFloat } from "../jekyll/yaml-schema.ts";
import { smartify } from "../markdown/typography.ts";
import { escapeText } from "../markup.ts";
import { dateFilters } from "./date-filters.ts";
import { LIST_FILTERS } from "./list-filters.ts";

const FLOAT = /^\s*-?\d*\.\d/;

/** In Ruby, whole numbers give a whole number: 7 divided by 2 is 3, but divided by 2.0 it is 3.5. */
function arithmetic(operate: (a: number, b: number, areWhole: boolean) => number): FilterImplOptions {
  return function (a: unknown, b: unknown) {
    const written = this.token.getText().split(":")[1];
    const areWhole = ![a, b, written].some((value) => FLOAT.test(`${value}`));
    const [x = 0, y = 0] = [a, b].map((value) => Number.parseFloat(`${toValue(value)}`) || 0);
    const result = operate(x, y, areWhole);
    return areWhole ? result : toFloat(Number(result.toPrecision(15)));
  };
}

function ofText(change: (text: string, argument?: string) => unknown): FilterImplOptions {
  return (value, argument) => change(toText(toValue(value)), argument);
}

/** Takes a path or a page, and lets nil through. */
function ofUrl(change: (url: string) => string): FilterImplOptions {
  return (value) => ((toValue(value) ?? null) === null ? null : change(toText(asData(value).url ?? value)));
}

/** The filters that the library lacks, or in which it differs from Jekyll. */
export function createFilters(site: Site, markdown: (text: string) => string): Record<string, FilterImplOptions> {
  const { addresses } = site.config;
  return {
    ...dateFilters(site),
    ...LIST_FILTERS,
    relative_url: ofUrl((url) => addresses.relative(url)),
    absolute_url: ofUrl((url) => addresses.absolute(url)),
    strip_index: ofUrl((url) => url.replace(/\/index\.html?$/, "/")),
    markdownify: ofText((text) => markdown(text)),
    smartify: ofText(smartify),
    slugify: ofText(slugify),
    xml_escape: ofText((text) => escapeText(text).replaceAll("'", "&apos;")),
    normalize_whitespace: ofText((text) => splitWords(text).join(" ")),
    to_integer: ofText((text) => (text === "true" ? 1 : Number.parseInt(text, 10) || 0)),
    jsonify: (value) => JSON.stringify(toValue(value) ?? null),
    plus: arithmetic((a, b) => a + b),
    minus: arithmetic((a, b) => a - b),
    times: arithmetic((a, b) => a * b),
    divided_by: arithmetic((a, b, areWhole) => (areWhole ? Math.floor(a / b) : a / b)),
  };
}
