// The memory of a portable program.

import { listsAlong } from '@graphmill/algorithms/internal'
import {
  type ChannelTraits,
  type Direction,
  type PortableTraits,
  rowLength,
  tallyBytes,
  tallyFor,
} from '@graphmill/engine/internal'
import { Arena } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type * as pagerankLoops from '../assembly/pagerank.js'
import { subsets } from '../frontier/members.js'
import {
  arrayOf,
  built,
  depending,
  listOf,
  type Made,
  onJavaScriptHeap,
  perThread,
  perVertex,
  when,
} from '../graph/arrays.js'
import type { Shape } from '../graph/graph-data.js'
import { type Neighbours, neighboursAlong, readersAlong } from '../graph/neighbours.js'
import { compiledLoops } from '../programs/compiled.js'
import { MAX_CHUNKS } from '../ranges.js'
import { FRONTIERS } from '../traversal/edge-map.js'

/** The longest typed array that Node 20 allows. */
const MAX_LENGTH = 2 ** 32

export const directionOf = ({ view }: ChannelTraits): Direction =>
  view === 'simple' ? 'both' : view

/** Whether two lists must be read as one, which `edgeMap` and `edgeReduce` do not do. */
export const mergesLists = ({ view }: ChannelTraits, { info }: Pick<Shape, 'info'>) =>
  view === 'simple' && info.directed

/** Whether each vertex gets just the sum over one list, for which there is a compiled loop. */
export function isPlainSum(channel: ChannelTraits, info: GraphInfo): boolean {
  const { isDense, isSum, usesWeights, skipsSelfLoops } = channel
  const isOneList = listsAlong(directionOf(channel), info.directed).length === 1
  return isDense && isSum && isOneList && !usesWeights && !(skipsSelfLoops && info.selfLoops > 0)
}

/** Readers of the lists that bring a vertex its messages, for a channel that needs them whole. */
const readersFor = (channel: ChannelTraits) =>
  depending<Neighbours[]>((shape) => {
    if (mergesLists(channel, shape)) return listOf([neighboursAlong('both')])
    return channel.tally ? readersAlong(directionOf(channel), true) : listOf([])
  })

function tallyOf(channel: ChannelTraits) {
  const mostMessages = ({ info }: Shape) =>
    listsAlong(directionOf(channel), info.directed, true).reduce(
      (sum, list) => sum + info.degrees[list].max,
      0,
    )
  const memory = perThread(arrayOf(Uint8Array, (shape) => tallyBytes(channel, mostMessages(shape))))
  return built({ memory }, ({ shape }, { memory: { buffer, byteOffset } }) =>
    tallyFor(channel, new Arena(buffer, byteOffset), mostMessages(shape)),
  )
}

export function arraysFor(traits: PortableTraits) {
  const { width, channels, hasRecords, isAsynchronous } = traits
  const isSparse = channels.some(({ isDense }) => !isDense)
  const hasMail = (shape: Shape) =>
    channels.some((each) => !isAsynchronous || mergesLists(each, shape))
  return {
    values: arrayOf(Float64Array, ({ info }) => width * info.vertices),
    held: onJavaScriptHeap(({ info, threads }) =>
      width * info.vertices > MAX_LENGTH ? Infinity : threads * traits.threadBytes,
    ),
    flags: perVertex(Uint8Array, 0),
    // The compiled loop reads the last for "no edge".
    sent: arrayOf(Float64Array, ({ info }) => info.vertices + 1, 0),
    loops: compiledLoops<typeof pagerankLoops | undefined>(),
    mail: when(hasMail, perVertex(Float64Array, Number.NaN)),
    outWeights: when(({ isWeighted }) => isWeighted, perVertex(Float64Array, 0)),
    // By chunk of vertices.
    rows: arrayOf(Float64Array, MAX_CHUNKS * rowLength({ traits })),
    frontiers: when(() => isSparse, FRONTIERS),
    // The active vertices are kept while their senders' targets are found, and the two are then joined.
    subsets: when(() => hasRecords && isSparse, subsets(4)),
    channels: listOf(
      channels.map((channel) =>
        built(
          { readers: readersFor(channel), tally: when(() => !!channel.tally, tallyOf(channel)) },
          (_, made) => made,
        ),
      ),
    ),
  }
}

export type PortableArrays = Made<typeof arraysFor>
