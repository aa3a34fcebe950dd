// The compiled walks of one operator over one list.

import { copyOf, keyOf } from '@graphmill/runtime'
import { decoderOf } from './codecs/decoder.js'
import {
  type EdgeOperator,
  type OperatorSteps,
  pulling,
  pushing,
  pushingWithin,
} from './edge-steps.js'
import type { Adjacency, LigraGraph } from './graph.js'
import { wholePassHubDegree } from './hubs.js'
import { scratchOf } from './members.js'
import { type Walk, WHOLE, walkOf } from './walk.js'

const KINDS = {
  pushAlone: { make: pushing, isShared: false, hubs: 'kept' },
  push: { make: pushing, isShared: true, hubs: 'set aside' },
  pushPiece: { make: pushing, isShared: true, hubs: 'kept' },
  pushWithin: { make: pushingWithin, isShared: false, hubs: 'kept' },
  pull: { make: pulling, isShared: false, hubs: 'set aside' },
  pullPiece: { make: pulling, isShared: true, hubs: 'kept' },
}

export type WalkKind = keyof typeof KINDS

/** Compiled on first use, for all operators with the same functions' texts. `from` and `to` are the range of `pushWithin`. */
export function edgeWalk(
  graph: LigraGraph,
  kind: WalkKind,
  list: Adjacency,
  operator: EdgeOperator,
  from = 0,
  to = 0,
): Walk {
  const key = `${kind} ${list === graph.out} ${keyOf(operator.update, operator.updateAtomic, operator.cond)}`
  const { steps, walk } = graph.kept(key, () => compile(graph, kind, list))
  steps.use(operator, from, to)
  return walk
}

function compile(
  graph: LigraGraph,
  kind: WalkKind,
  list: Adjacency,
): { steps: OperatorSteps; walk: Walk } {
  const { make, isShared, hubs } = KINDS[kind]
  const scratch = scratchOf(graph)
  const hubDegree = kind === 'pull' ? wholePassHubDegree(graph, [list]) : graph.tuning.hubDegree
  const steps = copyOf(make)({
    offsets: list.offsets,
    sources: scratch.batch,
    frontier: make === pulling ? frontierBits(graph) : new Int32Array(0),
    collector: scratch.collector,
    hubDegree: hubs === 'kept' ? WHOLE : hubDegree,
    hubs: scratch.hubs,
    locks: isShared && graph.thread.count > 1 ? graph : undefined,
  })
  return { steps, walk: walkOf(list.stored, steps) }
}

/** Collective at first. A pull reads a copy of its frontier, so that it is always the same array. */
export const frontierBits = (graph: LigraGraph) =>
  graph.kept('frontier', () => graph.allocate(Int32Array, Math.ceil(graph.vertices / 32)))

/** How many edges of a list can be skipped on the way to a neighbour: under a codec, whole chunks. */
export function seekerOf(
  graph: LigraGraph,
  list: Adjacency,
): (vertex: number, least: number) => number {
  return graph.kept(`seek ${list === graph.out}`, () => {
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
