import type { Rule } from "../page.ts";
import { shortenAttributeValues } from "./attribute-values.ts";
import { removeBooleanValues } from "./boolean-values.ts";
import { removeComments } from "./comments.ts";
import { removeDefaultTypes } from "./default-types.ts";
import { removeEndTags } from "./end-tags.ts";
import { minifyInlineCode } from "./inline-code.ts";
import { replaceLineBreaks } from "./line-breaks.ts";
import { writeOutReferences } from "./references.ts";
import { selfCloseShapes } from "./self-closing.ts";
import { removeTagSpacing } from "./tag-spacing.ts";
import { collapseWhitespace } from "./whitespace.ts";

/** In the order in which they run: an end tag can go only once the comments and whitespace after it have gone. */
export const RULES: readonly Rule[] = [
  removeComments,
  collapseWhitespace,
  replaceLineBreaks,
  removeEndTags,
  writeOutReferences,
  removeTagSpacing,
  shortenAttributeValues,
  removeBooleanValues,
  removeDefaultTypes,
  selfCloseShapes,
  minifyInlineCode,
];
