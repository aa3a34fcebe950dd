// What a portable program takes on intervals.

import { type ChannelTraits, type PortableTraits, tallyBytes } from '@graphmill/engine/internal'
import type { Demand, EdgeNeeds } from '../sweep/sweep.js'

/** Enough for any of the channels. */
export const needsOf = (
  channels: ChannelTraits[],
  { isAsynchronous }: PortableTraits,
): EdgeNeeds => ({
  wholeEdges: false,
  inNeighbours: channels.some(({ skipsSelfLoops }) => skipsSelfLoops),
  weights: channels.some(({ usesWeights }) => usesWeights),
  innerEdges: isAsynchronous,
})

/** A sweep that both reads messages and writes the next round's takes turns with two sets of mailboxes. */
export const mailboxSets = ({ isAsynchronous, hasRecords }: PortableTraits) =>
  isAsynchronous || hasRecords ? 1 : 2

export const messageDemand = (traits: PortableTraits, threads: number): Demand => ({
  needs: needsOf(traits.channels, traits),
  edgeBytes: 8,
  // Its values, its mail, its flags and its place in the queue.
  vertexBytes: 8 * traits.width + 13,
  subgraphBytes: 0,
  blockBytes: 3,
  runBytes: threads * (Math.max(0, ...traits.channels.map((each) => tallyBytes(each))) + 64),
  storedEdgeBytes: 8 * mailboxSets(traits),
  otherBytes: threads * traits.threadBytes,
})
