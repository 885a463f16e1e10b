import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import type { Pool } from "@tools/core/pool";
import { inPlaceTargets } from "@tools/core/targets";
import type { Link, Node } from "./graph.ts";
import type { IntegrityEditor } from "./integrity-edits.ts";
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
  /** Originals that an earlier run removed. */
  restored: PlannedWrite[];
  /** Manifests, service workers and other files that keep their names. */
  others: PlannedWrite[];
  pages: PlannedWrite[];
}

export function allWrites({ copies, restored, others, pages }: Writes): PlannedWrite[] {
  return [...copies, ...restored, ...others, ...pages];
}

/** Works out every write before the first, since integrity values are taken from the sources as they were scanned. */
export function planWrites(site: Site, plan: Plan, integrity: IntegrityEditor, log: Diagnostics): Writes {
  const newFile = (node: Node): PlannedWrite => {
    const path = plan.copies.get(node) ?? node.path;
    return { node, path, content: plan.contentOf(node), destination: site.locate(path) };
  };
  const restored = [...plan.decisions.restored].map(newFile);
  const writes: Writes = { copies: plan.unwritten.map(newFile), restored, others: [], pages: [] };
  const reals = new Set([...plan.decisions.edited].map(({ source }) => source.real));
  const files = [...site.files.values()].filter(({ real }) => reals.has(real));
  const unclaimed = new Map(
    inPlaceTargets({ ...log, files, roots: [], folders: [] }).map((target) => [target.real, target]),
  );
  for (const node of plan.decisions.edited) {
    const target = unclaimed.get(node.source.real);
    if (!target) continue;
    try {
      const content = plan.contentOf(node, integrity.editsFor(node));
      if (content.edits.length === 0) continue;
      // A file with several paths is written once.
      unclaimed.delete(target.real);
      const destination = target.linked ? target.real : target.path;
      const write = { node, path: node.path, content, destination, aliases: target.aliases };
      writes[node.kind === "page" ? "pages" : "others"].push(write);
    } catch (error) {
      log.errors.push(diagnose(error));
    }
  }
  return writes;
}

/**
 * Returns the files that failed. One that counts on the new name or content of such a file is left as it is, and fails
 * too, with no error of its own.
 */
export async function publish(writes: Writes, plan: Plan, pool: Pool, { errors }: Diagnostics): Promise<Set<Node>> {
  const failed = new Set<Node>();
  const isBroken = ({ reference, to }: Link): boolean =>
    failed.has(to) && (plan.copies.has(to) || plan.decisions.restored.has(to) || reference.integrity !== undefined);
  const spreadTo = (group: Node[]): void => {
    if (group.some((node) => failed.has(node) || node.links.some(isBroken))) for (const node of group) failed.add(node);
  };
  for (const stage of [writes.copies, writes.restored, writes.others, writes.pages]) {
    for (const { node } of stage) spreadTo([node]);
    const due = stage.filter(({ node }) => !failed.has(node));
    const tasks = due.map(({ content, destination, aliases }) => ({ content, destination, aliases }));
    const outcomes = await pool.run(writeJob, tasks, undefined);
    for (const [at, { node }] of due.entries()) {
      const error = outcomes[at]?.error;
      if (!error) continue;
      errors.push(error);
      failed.add(node);
    }
    // Restored files and copies may refer to each other in any order.
    for (let known = 0; failed.size > known; ) {
      known = failed.size;
      for (const group of [...plan.order, ...writes.restored.map(({ node }) => [node])]) spreadTo(group);
    }
  }
  return failed;
}
