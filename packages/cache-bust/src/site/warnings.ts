import type { Diagnostic } from "@tools/core/diagnostics";
import { formatCount } from "@tools/core/messages";
import { outsideWarning } from "@tools/core/targets";
import { renderWhole } from "../references/rendition.ts";
import { stringsIn } from "../references/script-tokens.ts";
import { viewSource } from "../references/source.ts";
import { brokenReferences, diagnosticsOf, type Finding, parseFaults, strayReferences, summarise } from "./findings.ts";
import { type Graph, isOutside, type Node, wantsHash } from "./graph.ts";
import { NameSearch } from "./mentions.ts";
import type { Plan } from "./plan.ts";
import type { Site } from "./site.ts";

const LISTED = 5;

function frozenBlocks({ nodes }: Graph, plan: Plan): Finding[] {
  const remedy = "Move the code to a file, or the policy to a meta element.";
  return nodes.flatMap((node) =>
    node.links.flatMap((link) => {
      const { frozen, target, start: at } = link.reference;
      const isCurrent = target === link.to.path ? link.to.pinned : target === plan.destinationOf(link);
      if (!frozen || isCurrent) return [];
      const cause = `the reference to /${target} was left alone: a Content Security Policy in _headers or .htaccess holds its hash`;
      return { node, at, cause, remedy };
    }),
  );
}

function stalePrecache(worker: Node, plan: Plan): Diagnostic[] {
  const { text, decode } = viewSource(renderWhole(plan.renditionOf(worker)), "script");
  const search = new NameSearch([...plan.fates.hashed].map(({ path }) => path));
  const named = search.inText(stringsIn(decode(text)));
  if (named.length === 0) return [];
  const rest = named.length > LISTED ? ` and ${formatCount(named.length - LISTED, "other")}` : "";
  const cause = `the service worker names ${named.slice(0, LISTED).join(", ")}${rest}, which pages now load by a hashed name`;
  return [{ file: worker.source.path, cause, remedy: "Build its precache list from --asset-map." }];
}

function heldBack({ source }: Node): Diagnostic {
  return {
    file: source.path,
    cause: "keeps its name, since it may be imported from code that cannot be rewritten",
    remedy: "Under two names, a module would run twice.",
  };
}

/** All that a run did with a doubt. */
export function warningsOf(graph: Graph, site: Site, plan: Plan): Diagnostic[] {
  const { hashed, edited } = plan.fates;
  const broken = brokenReferences(graph, site, (node, { target, frozen }) => {
    const isRewritten = !frozen && (hashed.has(node) || edited.has(node));
    return isRewritten && site.sourceOf(site.originalOf(target)) !== undefined;
  });
  const loaded = new Set(graph.nodes.flatMap(({ links }) => links.filter(wantsHash).map(({ to }) => to)));
  const outside = graph.nodes.filter((node) => isOutside(node) && (loaded.has(node) || node.links.some(wantsHash)));
  const workers = graph.nodes.filter(
    ({ serviceWorker, kind, error, scan }) => serviceWorker && kind === "script" && !error && !scan.fault,
  );
  return [
    ...diagnosticsOf(parseFaults(graph)),
    ...summarise([...broken, ...strayReferences(graph), ...frozenBlocks(graph, plan)]),
    ...outside.map(({ source }) => outsideWarning(source.path)),
    ...plan.fates.heldBack.map(heldBack),
    ...workers.flatMap((worker) => stalePrecache(worker, plan)),
  ];
}
