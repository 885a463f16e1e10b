import { type Diagnostic, type Diagnostics, diagnose } from "@tools/core/diagnostics";
import type { Pool } from "@tools/core/pool";
import { inPlaceTargets } from "@tools/core/targets";
import type { SriAlgorithm } from "../integrity.ts";
import type { Node } from "./graph.ts";
import { integrityEditor } from "./integrity-edits.ts";
import type { Plan } from "./plan.ts";
import type { Site } from "./site.ts";
import { type Write, writeJob } from "./write-job.ts";

export interface PlannedWrite extends Write {
  node: Node;
  /** The path in the site that it is served from. */
  path: string;
}

/** In the order that keeps the site working at every instant. */
export interface Writes {
  copies: PlannedWrite[];
  /** Manifests, service workers and other files that keep their names. */
  others: PlannedWrite[];
  pages: PlannedWrite[];
}

function fail(plan: Plan, node: Node, error: Diagnostic, { errors }: Diagnostics): void {
  plan.failed.add(node);
  errors.push(error);
}

/** Works out every write before the first, since integrity values are taken from the sources as they were scanned. */
export function planWrites(site: Site, plan: Plan, algorithms: SriAlgorithm[] | undefined, log: Diagnostics): Writes {
  const writes: Writes = { copies: [], others: [], pages: [] };
  for (const node of plan.unwritten) {
    const path = plan.pathOf(node);
    writes.copies.push({ node, path, rendition: plan.renditionOf(node), destination: site.locate(path) });
  }
  const reals = new Set([...plan.fates.edited].map(({ source }) => source.real));
  const files = [...site.files.values()].filter(({ real }) => reals.has(real));
  const unclaimed = new Map(inPlaceTargets({ ...log, files, roots: [] }).map((target) => [target.real, target]));
  const integrityEdits = integrityEditor(plan, algorithms);
  for (const node of plan.fates.edited) {
    const target = unclaimed.get(node.source.real);
    if (!target || plan.spreadFailure([node])) continue;
    try {
      const rendition = plan.renditionOf(node, integrityEdits(node));
      if (rendition.edits.length === 0) continue;
      // A file with several paths is written once.
      unclaimed.delete(target.real);
      const destination = target.linked ? target.real : target.path;
      const write = { node, path: node.path, rendition, destination, aliases: target.aliases };
      writes[node.kind === "page" ? "pages" : "others"].push(write);
    } catch (error) {
      fail(plan, node, diagnose(error), log);
    }
  }
  return writes;
}

/** A file that would name a copy which could not be written is left as it is, and counts as failed too. */
export async function publish(
  { copies, others, pages }: Writes,
  plan: Plan,
  pool: Pool,
  log: Diagnostics,
): Promise<void> {
  for (const stage of [copies, others, pages]) {
    const writes = stage.filter(({ node }) => !plan.spreadFailure([node]));
    const tasks = writes.map(({ rendition, destination, aliases }) => ({ rendition, destination, aliases }));
    const outcomes = await pool.run(writeJob, tasks, undefined);
    for (const [at, { node }] of writes.entries()) if (outcomes[at]?.error) fail(plan, node, outcomes[at].error, log);
    for (const group of plan.order) plan.spreadFailure(group);
  }
}
