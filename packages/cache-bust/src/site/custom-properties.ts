import { posix } from "node:path";
import type { SiteUrls } from "@tools/core/site-url";
import { addTo } from "../groups.ts";
import type { Reference } from "../references/scan-result.ts";
import type { Node } from "./graph.ts";
import type { Site } from "./site.ts";

/** A relative `url()` in a custom property that leads to different files, depending on where the `var()` is. */
interface AmbiguousUrl {
  from: Node;
  reference: Reference | undefined;
  /** The original paths that it may lead to. They need not exist. */
  paths: string[];
}

/** For each custom property: the folders of the stylesheets and pages that use it, and the properties that hold it. */
class PropertyUses {
  readonly #bases = new Map<string, Set<string>>();
  readonly #holders = new Map<string, string[]>();

  add({ scan }: Node): this {
    for (const [property, inside] of scan.propertyUses) {
      if (inside) addTo(this.#holders, property, inside);
      else
        this.#bases.set(
          property,
          (this.#bases.get(property) ?? new Set<string>()).add(scan.base.replace(/[^/]*$/, "")),
        );
    }
    return this;
  }

  holdersOf(property: string): string[] {
    return this.#holders.get(property) ?? [];
  }

  basesOf(property: string): string[] {
    return [...(this.#bases.get(property) ?? [])];
  }
}

/** With `--a: var(--b)`, a URL in `--b` also resolves wherever `--a` is used. */
function basesOf(property: string, places: PropertyUses[]): string[] {
  const properties = new Set([property]);
  for (const name of properties)
    for (const holder of places.flatMap((uses) => uses.holdersOf(name))) properties.add(holder);
  return [...properties].flatMap((name) => places.flatMap((uses) => uses.basesOf(name)));
}

/** A browser resolves such a URL where the `var()` is used; or where it is declared, if `@property` registers it. */
export function findAmbiguousUrls(nodes: readonly Node[], site: Site, urls: SiteUrls): AmbiguousUrl[] {
  const declaring = nodes.filter(({ scan }) => scan.propertyUrls.length > 0);
  if (declaring.length === 0) return [];
  const [inStylesheets, inPages] = [new PropertyUses(), new PropertyUses()];
  for (const node of nodes) (node.kind === "style" ? inStylesheets : inPages).add(node);
  return declaring.flatMap((from) => {
    // What one page declares, no other page sees.
    const places = [inStylesheets, from.kind === "style" ? inPages : new PropertyUses().add(from)];
    return from.scan.propertyUrls.flatMap(({ property, url, reference }) => {
      // An earlier run may have put a hash in the URL.
      const own = reference && site.originalOf(reference.target);
      const readings = [from.scan.base, ...basesOf(property, places)].map((base) => {
        const destination = urls.resolve(url, base);
        if (destination.kind !== "local") return undefined;
        return own ? posix.join(posix.dirname(destination.path), posix.basename(own)) : destination.path;
      });
      const distinct = [...new Set(readings)];
      return distinct.length > 1 ? { from, reference, paths: distinct.filter((path) => path !== undefined) } : [];
    });
  });
}
