import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import type { Pool } from "@tools/core/pool";
import { inPlaceTargets } from "@tools/core/targets";
import type { SriAlgorithm } from "../integrity.ts";
import type { Node } from "./graph.ts";
import { integrityEditor } from "./integrity-edits.ts";
import type { Plan } from "./plan.ts";
import type { Site } from "./site.ts";
import { type Write, writeJob } from "./write-job.ts";

/** What was written, or in a dry run would be, by path in the site. */
export interface Published {
  copies: Map<string, Write>;
  edited: Map<string, Write>;
  dryRun: boolean | undefined;
}

interface Options {
  /** Absent without `--sri`. */
  algorithms: readonly SriAlgorithm[] | undefined;
  dryRun: boolean | undefined;
}

/**
 * Writes the copies, then the files that keep their names, then the pages, so that the site works at every instant.
 * A file that would name a copy which could not be written is left as it is.
 */
export async function publish(
  site: Site,
  plan: Plan,
  options: Options,
  pool: Pool,
  log: Diagnostics,
): Promise<Published> {
  const fail = (node: Node, error: Diagnostics["errors"][number]): void => {
    plan.failed.add(node);
    log.errors.push(error);
  };

  const writeAll = async (nodes: readonly Node[], writeOf: (node: Node) => Write | undefined) => {
    const writes: [Node, Write][] = [];
    for (const node of nodes) {
      try {
        const write = plan.spreadFailure([node]) ? undefined : writeOf(node);
        if (write) writes.push([node, write]);
      } catch (error) {
        fail(node, diagnose(error));
      }
    }
    const tasks = options.dryRun ? [] : writes.map(([, write]) => write);
    const outcomes = await pool.run(writeJob, tasks, undefined);
    for (const [at, [node]] of writes.entries()) if (outcomes[at]?.error) fail(node, outcomes[at].error);
    return writes
      .filter(([node]) => !plan.failed.has(node))
      .map(([node, write]) => [plan.pathOf(node), write] as const);
  };

  const copies = await writeAll([...plan.unwritten], (node) => ({
    rendition: plan.renditionOf(node),
    destination: site.locate(plan.pathOf(node)),
  }));
  for (const group of plan.order) plan.spreadFailure(group);

  const nodes = [...plan.fates.edited];
  const reals = new Set(nodes.map(({ source }) => source.real));
  const files = [...site.files.values()].filter(({ real }) => reals.has(real));
  const unclaimed = new Map(inPlaceTargets({ files, roots: [], ...log }).map((target) => [target.real, target]));
  const integrityEdits = integrityEditor(plan, options.algorithms);
  const editInPlace = (node: Node): Write | undefined => {
    const rendition = plan.renditionOf(node, integrityEdits(node));
    const target = unclaimed.get(node.source.real);
    if (!target || rendition.edits.length === 0) return undefined;
    // A file with several paths is written once.
    unclaimed.delete(target.real);
    return { rendition, destination: target.linked ? target.real : target.path, aliases: target.aliases };
  };
  const others = await writeAll(
    nodes.filter(({ kind }) => kind !== "page"),
    editInPlace,
  );
  const pages = await writeAll(
    nodes.filter(({ kind }) => kind === "page"),
    editInPlace,
  );
  return { copies: new Map(copies), edited: new Map([...others, ...pages]), dryRun: options.dryRun };
}
