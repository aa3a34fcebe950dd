// The compiled walks of one operator over one list.

import { decoderOf } from '../codecs/decoder.js'
import { walkOf } from '../codecs/walk.js'
import { scratchOf } from '../frontier/members.js'
import type { Adjacency } from '../graph/adjacency.js'
import { BITMAP, prepared } from '../graph/arrays.js'
import type { LigraGraph } from '../graph/graph.js'
import { loopsFor } from './callbacks.js'
import { pulling, pushing, pushingWithin } from './edge-steps.js'
import { firstNeighboursOf } from './first-neighbours.js'
import { hasHubs, wholePassHubDegree } from './hubs.js'
import { type EdgeOperator, OPERATORS } from './operator.js'

const KINDS = {
  pushAlone: { make: pushing, isShared: false, isPartial: false, setsAside: false },
  push: { make: pushing, isShared: true, isPartial: false, setsAside: true },
  pushPiece: { make: pushing, isShared: true, isPartial: true, setsAside: false },
  pushWithin: { make: pushingWithin, isShared: false, isPartial: true, setsAside: false },
  pull: { make: pulling, isShared: false, isPartial: false, setsAside: true },
  pullPiece: { make: pulling, isShared: true, isPartial: true, setsAside: false },
}

export function edgeWalk(
  graph: LigraGraph,
  kind: keyof typeof KINDS,
  list: Adjacency,
  operator: EdgeOperator,
) {
  const { make, isShared, isPartial, setsAside } = KINDS[kind]
  const firsts = make === pulling && operator.cond ? firstNeighboursOf(graph, list) : null
  return loopsFor(
    graph,
    `${kind} ${list.name} ${firsts === null}`,
    OPERATORS,
    operator,
    (calls) => {
      const scratch = scratchOf(graph)
      const hubDegree =
        make === pulling ? wholePassHubDegree(graph, [list]) : graph.tuning.hubDegree
      const range = { from: 0, to: 0 }
      const walk = walkOf(list.stored, make, {
        cond: calls.cond,
        update: isShared && graph.thread.count > 1 ? calls.updateAtomic : calls.update,
        range,
        isPartial,
        offsets: list.offsets,
        sources: scratch.batch,
        frontier: make === pulling ? PULLED_FRONTIER.make(graph) : new Int32Array(0),
        firsts,
        collector: scratch.collector,
        hubDegree,
        hubs: setsAside && hasHubs([list], hubDegree) ? scratch.hubs : null,
      })
      return { range, walk }
    },
  )
}

/** A pull reads a copy of its frontier, so that it is always the same array. */
export const PULLED_FRONTIER = prepared({ bits: BITMAP }, (_, { bits }) => bits)

/** How many edges of a list can be skipped on the way to a neighbour: under a codec, whole chunks. */
export function seekerOf(
  graph: LigraGraph,
  list: Adjacency,
): (vertex: number, least: number) => number {
  return graph.kept(`seek ${list.name}`, () => {
    const { offsets, targets, coded } = list.stored
    const window = new Uint32Array(1)
    const decode = coded && decoderOf(list.stored, window)
    const step = coded?.chunkEdges ?? 1
    return (vertex, least) => {
      const start = offsets[vertex]
      let low = 0
      for (let high = Math.ceil((offsets[vertex + 1] - start) / step) - 1; low < high; ) {
        const middle = high - ((high - low) >>> 1)
        decode?.(vertex, middle * step, 1)
        if ((decode ? window[0] : targets[start + middle]) <= least) low = middle
        else high = middle - 1
      }
      return low * step
    }
  })
}
