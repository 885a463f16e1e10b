// A selector is matched on the page as it was built, but must count wherever it might come to match. So the parts of
// it that a script could make true are taken out first.
import { AttributeAction } from "css-what";
import { ANY_ELEMENT, type AttributeTest, type Compound } from "./selectors.ts";

/** Whether a script might add or move something: `.menu`, `#top`, `[data-open`, `nav`, or `*` for anything at all. */
export type MayChange = (name: string) => boolean;

const testsNames = ({ name }: AttributeTest): boolean => name === "class" || name === "id";
const isSibling = ({ combinator }: Compound): boolean => combinator === "+" || combinator === "~";

function fixedPartOf(compound: Compound, mayChange: MayChange): Compound {
  return {
    tag: compound.tag,
    names: compound.names.filter((name) => !mayChange(name)),
    tests: compound.tests.filter((test) => !mayChange(testsNames(test) ? "*" : `[${test.name}`)),
    // A script may remove what stands between two siblings.
    combinator: compound.combinator === "+" && mayChange("*") ? "~" : compound.combinator,
  };
}

/**
 * An element must have at least one of the subject's classes already: `.tab.active` counts for every `.tab` and every
 * `.active`, but not for every element, or one `.hidden` in a script would keep every space of the site.
 */
function widenSubject(subject: Compound, mayChange: MayChange): Compound[] {
  const fixed = fixedPartOf(subject, mayChange);
  if (fixed.names.length > 0) return [fixed];
  if (subject.names.length > 0) return subject.names.map((name) => ({ ...fixed, names: [name] }));
  const nameTests = subject.tests.filter(testsNames);
  if (nameTests.length > 0) return nameTests.map((test) => ({ ...fixed, tests: [test] }));
  if (subject.tag !== "" || fixed.tests.length > 0 || subject.tests.length === 0) return [fixed];
  return subject.tests.map(({ name }) => ({ ...fixed, tests: [{ name, action: AttributeAction.Exists, value: "" }] }));
}

/** The selectors, each from right to left, that together match all that this one might. */
export function widen([subject = ANY_ELEMENT, ...left]: readonly Compound[], mayChange: MayChange): Compound[][] {
  const subjects = widenSubject(subject, mayChange);
  const kept = [{ ...(subjects[0] ?? ANY_ELEMENT) }];
  for (const compound of left) {
    const fixed = fixedPartOf(compound, mayChange);
    // A script that knows the class may put it anywhere, or move anything into its element.
    if (fixed.names.length === 0 && compound.names.length > 0) break;
    const mayBeCreated = fixed.names.length === 0 && mayChange(compound.tag || "*");
    if (!mayBeCreated) kept.push(fixed);
    else if (isSibling(compound)) break;
    else (kept.at(-1) as Compound).combinator = " ";
  }
  const [{ combinator } = ANY_ELEMENT, ...context] = kept;
  return subjects.map((one) => [{ ...one, combinator }, ...context]);
}
