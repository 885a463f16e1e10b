import type { Element } from "../built-site/html/element.ts";
import type { Page } from "../built-site/page.ts";

/** The elements that Next, Nuxt, Gatsby, Docusaurus and Quasar render into. */
const APP_ID = /^(?:__next|__nuxt|___gatsby|__docusaurus|q-app)$/;
/** Those of Vue and React, which plain themes use too. */
const PLAIN_APP_ID = /^(?:app|root)$/;
const APP_ATTRIBUTES = [
  "data-server-rendered",
  "data-reactroot",
  "data-sveltekit-hydrate",
  "ng-version",
  "q:container",
];
/** What an inline script holds that starts an app, or gives it its data. */
const APP_CODE =
  /__next_f|__NEXT_DATA__|__NUXT__|__sveltekit|__VP_(?:HASH_MAP|SITE_DATA)__|__remixContext|__reactRouter|__INITIAL_STATE__|_\$HY|___chunkMapping|window\.pagePath|__DOCUSAURUS|\bimport\(/;

const codeOf = (script: Element): string => script.children.join("");

/** Whether the page is an app that hydrates: its scripts would draw its own content again, or a 404, over the list. */
export function hydrates({ elements }: Page, content: Element): boolean {
  const scripts = elements.filter(({ name }) => name === "script");
  const isApp = (element: Element): boolean =>
    APP_ID.test(element.get("id") ?? "") ||
    APP_ATTRIBUTES.some((name) => element.attributes.has(name)) ||
    (PLAIN_APP_ID.test(element.get("id") ?? "") &&
      scripts.some((script) => script.has("type", "module") && script.attributes.has("src")));
  if (elements.some((element) => element.contains(content) && isApp(element))) return true;
  return scripts.some(
    (script) =>
      APP_CODE.test(codeOf(script).replaceAll("import(", "")) || script.get("src")?.includes("/_next/static/"),
  );
}

/** Whether an element loads or feeds the app. Other inline scripts stay, since they set the colour scheme. */
export function belongsToApp(element: Element): boolean {
  if (element.name === "link")
    return element.has("rel", "modulepreload") || element.has("as", "script") || element.has("as", "fetch");
  if (element.name !== "script") return false;
  return (
    element.attributes.has("src") ||
    !/^(?:|text\/javascript)$/.test(element.get("type") ?? "") ||
    APP_CODE.test(codeOf(element))
  );
}

/** An Astro island around the content would draw it again. Other islands go on working. */
export function stopIslands({ elements }: Page, content: Element): void {
  for (const element of elements)
    if (element.name === "astro-island" && element.contains(content)) element.attributes.clear();
}
