// What a portable program takes on intervals.

import { type PortableTraits, tallyBytes } from '@graphmill/engine/internal'
import { MIB } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { Demand } from '../sweep/sweep.js'

/** A worker's garbage and compiled code after many sweeps. The calling thread's fit in Node's own size. */
const SWEEPING_BYTES = 4 * MIB

/** A sweep that both reads messages and writes the next round's takes turns with two sets of mailboxes. */
export const mailboxSets = ({ isAsynchronous, hasRecords }: PortableTraits) =>
  isAsynchronous || hasRecords ? 1 : 2

export function messageDemand(traits: PortableTraits, graph: GraphInfo, threads: number): Demand {
  const readsWeights = graph.weights && traits.channels.some(({ usesWeights }) => usesWeights)
  const dropsLoops = graph.selfLoops > 0 && traits.channels.some((each) => each.skipsSelfLoops)
  return {
    unit: readsWeights || dropsLoops ? 'edge' : 'run',
    // Its place in the index, its message, and perhaps its weight.
    edgeBytes: readsWeights ? 20 : 12,
    // Its values, its mail, its flags and its place in the queue.
    vertexBytes: 8 * traits.width + 13,
    subgraphBytes: 0,
    blockBytes: 3,
    runBytes: threads * (Math.max(0, ...traits.channels.map((each) => tallyBytes(each))) + 64),
    storedEdgeBytes: 0,
    storedRunBytes: 8 * mailboxSets(traits),
    otherBytes: threads * (traits.threadBytes + (threads > 1 ? SWEEPING_BYTES : 0)),
  }
}
