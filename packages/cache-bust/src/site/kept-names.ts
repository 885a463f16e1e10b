// The rules by which a file keeps its name. Each finds the files with one kind of user that would not get the new name.
import { posix } from "node:path";
import { groupBy } from "../groups.ts";
import type { Role } from "../references/scan-result.ts";
import { hasFixedName } from "./fixed-names.ts";
import { type Explanation, type Graph, isLoad, isOutside, isStuckOnCopy, isUnparsed, type Node } from "./graph.ts";
import type { Site } from "./site.ts";

interface RuleInput {
  site: Site;
  graph: Graph;
  /** The files whose bytes stay as they are, each with a clause that says why: "is fingerprinted". */
  keptBytes: ReadonlyMap<Node, string>;
}

type Rule = (input: RuleInput) => Iterable<[Node, Explanation]>;

function* ownPlace({ site, graph, keptBytes }: RuleInput): ReturnType<Rule> {
  for (const node of graph.nodes) {
    if (site.isExcluded(node.path)) yield [node, { reason: "it matches --exclude" }];
    else if (hasFixedName(node.path)) yield [node, { reason: "browsers or servers look for that name" }];
    else if (node.fingerprinted || node.checkedByWorker || isOutside(node) || isUnparsed(node))
      yield [node, { reason: `it ${keptBytes.get(node)}` }];
  }
}

const ADDRESSES: Partial<Record<Role, string>> = {
  address: "uses its URL as an address that must not change",
  manifest: "has it as its web manifest",
  worker: "registers it as a service worker",
};

function* addresses({ graph }: RuleInput): ReturnType<Rule> {
  for (const { path, links } of graph.nodes) {
    for (const { reference, to } of links) {
      const reason = ADDRESSES[reference.role];
      if (reason) yield [to, { by: path, reason }];
    }
  }
}

function* elementsFoundByScripts({ graph }: RuleInput): ReturnType<Rule> {
  for (const { links } of graph.foundByScript.size > 0 ? graph.nodes : []) {
    for (const { reference, to } of links) {
      const script = graph.foundByScript.get(reference);
      if (script) yield [to, { by: script.path, reason: "names the id or class of its element" }];
    }
  }
}

/** Only a script can use a disabled stylesheet. rustdoc's works out the URL of a theme, and looks for a link with it. */
function* disabledStylesheets({ graph }: RuleInput): ReturnType<Rule> {
  for (const { path, links } of graph.nodes)
    for (const { reference, to } of links)
      if (reference.disabled) yield [to, { by: path, reason: "has it in a disabled link, for a script to choose" }];
}

function* referencesThatStay({ graph, keptBytes }: RuleInput): ReturnType<Rule> {
  for (const from of graph.nodes) {
    for (const link of from.links) {
      const { readOnly, role } = link.reference;
      const why =
        keptBytes.get(from) ?? (readOnly && "a header's Content Security Policy holds the hash of that block");
      if (!why || role === "link" || role === "label" || isStuckOnCopy(link, from)) continue;
      yield [link.to, { by: from.path, reason: `refers to it, and ${why}` }];
    }
  }
}

/** A page preloads what something else will ask for. If we see nothing that does, it is a script, under the old name. */
function* onlyHinted({ graph }: RuleInput): ReturnType<Rule> {
  const loaded = new Set<Node>();
  for (const { links } of graph.nodes) for (const link of links) if (isLoad(link)) loaded.add(link.to);
  for (const { path, links } of graph.nodes)
    for (const { reference, to } of links)
      if (reference.role === "hint" && !loaded.has(to))
        yield [to, { by: path, reason: "only preloads it, so a script must load it by this name" }];
}

/** What stands beside a script without being a file that the script would fetch. */
const SOURCE_OR_VARIANT = /\.(?:[cm]?[jt]sx?|map|coffee|s[ac]ss|less|md|txt)$/i;

/** A script makes `cat@2x.png` from the URL of `cat.png`, or `app.wasm` from its own. A hash would be in the way. */
function* unreferencedTwins({ site, graph }: RuleInput): ReturnType<Rule> {
  const linked = new Set<string>();
  for (const { links } of graph.nodes) for (const { to } of links) linked.add(to.path);
  const stemOf = (path: string): string => path.slice(0, path.length - posix.extname(path).length);
  const unreferenced = groupBy(
    site.assets.filter((path) => !linked.has(path)),
    stemOf,
  );
  for (const node of graph.nodes) {
    const stem = stemOf(node.path);
    const sharper =
      node.kind === "page" ? [] : ["@2x", "@3x", "_2x"].flatMap((mark) => unreferenced.get(stem + mark) ?? []);
    const ownData = node.kind === "script" && node.scan.traits.readsOwnUrl ? (unreferenced.get(stem) ?? []) : [];
    const twin = sharper[0] ?? ownData.find((path) => !SOURCE_OR_VARIANT.test(path));
    if (twin) yield [node, { by: twin, reason: "has no reference, so a script may make its URL from this one" }];
  }
}

/** A file with several paths has one content. Where a URL in it leads to different files, none of them can be renamed. */
function* sharedContent({ graph }: RuleInput): ReturnType<Rule> {
  const reason = "has several paths, and its URL leads to another file from each";
  for (const [first, ...others] of groupBy(graph.nodes, ({ source }) => source.real).values()) {
    for (const [one, other] of others.flatMap((node) => [
      [first, node],
      [node, first],
    ]) as [Node, Node][]) {
      const targets = new Map(other.links.map(({ reference, to }) => [reference.start, to.source.real]));
      for (const { reference, to } of one.links)
        if (targets.get(reference.start) !== to.source.real) yield [to, { by: one.path, reason }];
    }
  }
}

/** The first rule that finds a file gives the explanation. */
const RULES: Rule[] = [
  ownPlace,
  addresses,
  ({ graph }) => graph.named,
  elementsFoundByScripts,
  disabledStylesheets,
  referencesThatStay,
  onlyHinted,
  unreferencedTwins,
  sharedContent,
];

export function findKeptNames(input: RuleInput): Map<Node, Explanation> {
  const kept = new Map<Node, Explanation>();
  for (const rule of RULES)
    for (const [node, explanation] of rule(input)) if (!kept.has(node)) kept.set(node, explanation);
  // Through a linked folder, latest/a.png and v2/a.png are one file with one name.
  const identity = ({ source, path }: Node): string => `${source.real}\0${posix.basename(path)}`;
  const byIdentity = new Map(Array.from(kept, ([node, explanation]) => [identity(node), explanation]));
  for (const node of input.graph.nodes) {
    const explanation = kept.get(node) ?? byIdentity.get(identity(node));
    if (explanation) kept.set(node, explanation);
  }
  return kept;
}
