// Weak components by union-find, in one pass over the lists. A tree's root is its smallest id.

import type { Sequential } from './sequential.js'

export const wcc: Sequential = {
  stateBytes: 8,
  scratchBytes: 8,
  run(graph) {
    const { vertices, directed } = graph.info
    /** A vertex's parent, or at a root -1 less its rank. */
    const links = graph.perVertex(Float64Array)
    const [lists] = graph.open(['out'])

    function rootOf(vertex: number): number {
      let at = vertex
      for (let parent = links.get(at); parent >= 0; parent = links.get(at)) {
        const grandparent = links.get(parent >>> 0)
        if (grandparent < 0) return parent >>> 0
        links.set(at, grandparent)
        at = grandparent >>> 0
      }
      return at
    }

    for (let vertex = 0; vertex < vertices; vertex++) links.set(vertex, -1 - graph.rankOf(vertex))
    for (let vertex = 0; vertex < vertices; vertex++) {
      graph.progress(vertex)
      let root = rootOf(vertex)
      for (let arc = lists.start(vertex), end = lists.start(vertex + 1); arc < end; arc++) {
        const target = lists.targets.get(arc)
        // The other end has such an edge too.
        if (!directed && target >= vertex) break
        const other = rootOf(target)
        if (other === root) continue
        if (links.get(other) < links.get(root)) links.set(other, root)
        else {
          links.set(root, other)
          root = other
        }
      }
    }
    return (vertex) => -1 - links.get(rootOf(vertex))
  },
}
