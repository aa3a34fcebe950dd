// Core numbers by peeling: the vertices of least degree go, one by one, and lower their neighbours'.

import type { PagedLists } from './paged-graph.js'
import type { Sequential } from './sequential.js'

/** Each neighbour once, whichever way it is linked, and never the vertex itself. */
function forEachNeighbour(
  [out, inward]: PagedLists[],
  vertex: number,
  visit: (neighbour: number) => void,
): void {
  const outEnd = out.start(vertex + 1)
  const inEnd = inward?.start(vertex + 1) ?? 0
  for (let i = out.start(vertex), j = inward?.start(vertex) ?? 0; i < outEnd || j < inEnd; ) {
    const takesOut = j === inEnd || (i < outEnd && out.targets.get(i) <= inward.targets.get(j))
    const neighbour = takesOut ? out.targets.get(i++) : inward.targets.get(j++)
    if (takesOut && j < inEnd && inward.targets.get(j) === neighbour) j++
    if (neighbour !== vertex) visit(neighbour)
  }
}

export const kcore: Sequential = {
  stateBytes: 4,
  scratchBytes: 12,
  sweeps: () => 2,
  run(graph) {
    const { vertices, directed } = graph.info
    /** Among the vertices that are left, but never below the core that is being peeled. */
    const degrees = graph.perVertex(Uint32Array)
    const [left, due] = [graph.stack(), graph.stack()]
    const lists = graph.open(directed ? ['out', 'in'] : ['out'])
    let core = 0
    let done = 0

    let degree = 0
    const count = () => void degree++
    for (; done < vertices; done++) {
      graph.progress(done, 2 * vertices)
      degree = 0
      forEachNeighbour(lists, done, count)
      degrees.set(done, degree)
      left.push(done)
    }

    function lower(neighbour: number): void {
      const before = degrees.get(neighbour)
      if (before <= core) return
      degrees.set(neighbour, before - 1)
      if (before - 1 === core) due.push(neighbour)
    }

    // A vertex stays on the list for no more cores than it has edges.
    for (; left.size > 0; core++) {
      left.retain((vertex) => {
        if (degrees.get(vertex) === core) due.push(vertex)
        return degrees.get(vertex) > core
      })
      while (due.size > 0) {
        graph.progress(done++, 2 * vertices)
        forEachNeighbour(lists, due.pop(), lower)
      }
    }
    return (vertex) => degrees.get(vertex)
  },
}
