import type { Direction } from '@graphmill/engine/internal'
import type { Verifier } from '../shared/check.js'
import { forEachEdge, listBytes } from '../shared/lists.js'

/** A plain queue. */
export const verifier: Verifier<{ direction: Direction }> = {
  bytes: (graph, { direction }) => listBytes(graph, direction),
  verify(check) {
    const all = check.loadAlong(check.parameters.direction)
    const hops = new Float64Array(check.graph.vertices).fill(Infinity)
    const queue = new Uint32Array(hops.length)
    queue[0] = check.source as number
    hops[queue[0]] = 0
    let reached = 1
    for (let head = 0; head < reached; head++) {
      forEachEdge(all, queue[head], (target) => {
        if (hops[target] < Infinity) return
        hops[target] = hops[queue[head]] + 1
        queue[reached++] = target
      })
      check.progress(head, hops.length)
    }
    check.expectValues(hops)
    check.expectSummary({ reached, depth: hops[queue[reached - 1]] })
  },
}
