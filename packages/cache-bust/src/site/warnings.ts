import type { Diagnostic } from "@tools/core/diagnostics";
import type { SiteAddress } from "@tools/core/site-url";
import { outsideWarning } from "@tools/core/targets";
import {
  brokenReferences,
  diagnosticsOf,
  type Finding,
  likelySiteUrl,
  oncePerRemedy,
  outsideReferences,
  parseFaults,
  summarise,
} from "./findings.ts";
import { hasFixedName } from "./fixed-names.ts";
import { type Graph, isOutside, namesCopy, wantsHash } from "./graph.ts";
import type { Plan } from "./plan.ts";
import { isInPackage, type Site } from "./site.ts";

/** References that a header's policy keeps from being rewritten, where that makes a difference. */
function readOnlyReferences({ referenced }: Graph, site: Site, plan: Plan): Finding[] {
  const remedy = "Move the code to a file, or the policy to a meta element.";
  return [...referenced].flatMap((node) =>
    node.links.flatMap((link) => {
      const { readOnly, target, start: at } = link.reference;
      if (!readOnly) return [];
      const keepsNameAnyway = link.to.fingerprinted || hasFixedName(target) || site.isExcluded(target);
      if (namesCopy(link) ? target === plan.destinationOf(link) : keepsNameAnyway) return [];
      const cause = `the reference to /${target} was left alone: a Content Security Policy in _headers or .htaccess holds its hash`;
      return { node, at, cause, remedy };
    }),
  );
}

/** All that a run did with a doubt. */
export function warningsOf(graph: Graph, site: Site, plan: Plan, address: SiteAddress): Diagnostic[] {
  const broken = brokenReferences(graph, site, (node, { target, readOnly, role }) => {
    // Themes ship libraries without their source maps, and Gatsby's bundle has dead code for a worker. Neither is ours to mend.
    if (role === "source-map" || (role === "worker" && node.fingerprinted)) return true;
    const original = site.originalOf(target);
    return site.has(original) && ((!readOnly && plan.rewrites(node)) || original === target);
  });
  const nodes = [...graph.referenced];
  const loaded = new Set(nodes.flatMap(({ links }) => links.filter(wantsHash).map(({ to }) => to)));
  const outside = nodes.filter(
    (node) => isOutside(node) && !isInPackage(node.path) && (loaded.has(node) || node.links.some(wantsHash)),
  );
  return [
    ...diagnosticsOf([...parseFaults(graph), ...likelySiteUrl(graph, site, address)]),
    ...summarise([...oncePerRemedy(broken), ...outsideReferences(graph), ...readOnlyReferences(graph, site, plan)]),
    ...outside.map(({ source }) => outsideWarning(source.path)),
  ];
}
