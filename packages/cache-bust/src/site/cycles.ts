/**
 * The strongly connected components of a graph, each after all that it points to (Tarjan's algorithm).
 * It keeps its own stack, since a chain of imports can be deeper than the call stack.
 */
export function dependenciesFirst<Node>(nodes: Iterable<Node>, successors: (node: Node) => Node[]): Node[][] {
  const components: Node[][] = [];
  /** A node's place in `open`; infinite once its component is complete. */
  const places = new Map<Node, number>();
  const open: Node[] = [];
  const trail: { place: number; lowest: number; unvisited: Node[] }[] = [];

  const enter = (node: Node): void => {
    places.set(node, open.length);
    trail.push({ place: open.length, lowest: open.length, unvisited: successors(node) });
    open.push(node);
  };

  for (const root of nodes) {
    if (!places.has(root)) enter(root);
    for (let step = trail.at(-1); step; step = trail.at(-1)) {
      const next = step.unvisited.pop();
      if (next !== undefined) {
        const place = places.get(next);
        if (place === undefined) enter(next);
        else step.lowest = Math.min(step.lowest, place);
        continue;
      }
      trail.pop();
      const parent = trail.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, step.lowest);
      if (step.lowest < step.place) continue;
      const component = open.splice(step.place);
      for (const node of component) places.set(node, Number.POSITIVE_INFINITY);
      components.push(component);
    }
  }
  return components;
}
