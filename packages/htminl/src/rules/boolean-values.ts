import { names } from "../names.ts";
import type { Rule } from "../page.ts";
import { findAttributes } from "../tags.ts";

/** The boolean attributes of the HTML standard, each with the elements that have it. Global ones have undefined. */
const BOOLEANS = new Map<string, ReadonlySet<string> | undefined>(
  Object.entries({
    allowfullscreen: "iframe",
    async: "script",
    autofocus: "",
    autoplay: "audio video",
    checked: "input",
    controls: "audio video",
    default: "track",
    defer: "script",
    disabled: "button fieldset input link optgroup option select textarea",
    formnovalidate: "button input",
    hidden: "",
    inert: "",
    ismap: "img",
    itemscope: "",
    loop: "audio video",
    multiple: "input select",
    muted: "audio video",
    nomodule: "script",
    novalidate: "form",
    open: "details dialog",
    playsinline: "video",
    readonly: "input textarea",
    required: "input select textarea",
    reversed: "ol",
    selected: "option",
  }).map(([name, elements]) => [name, elements === "" ? undefined : names(elements)]),
);

/** `checked="checked"` becomes `checked`, unless a stylesheet or a script might test the value. */
export const removeBooleanValues: Rule = (page, edits) => {
  const { tokens, styles } = page;
  if (!styles.areKnown) return;
  for (const [name, elements] of BOOLEANS) {
    for (const { tag, attribute } of findAttributes(page, name)) {
      const element = tokens.nameOf(tag);
      if (element === "meta" || !(elements?.has(element) ?? !element.includes("-"))) continue;
      if (tokens.writtenValue(attribute).toLowerCase() !== name) continue;
      if (styles.stylesheets.some(({ testedValues }) => testedValues.has(name)) || styles.mentions(name)) continue;
      edits.remove((tokens.attributeStart[attribute] as number) + name.length, tokens.attributeEnd(attribute));
    }
  }
};
