// For deep graphs, where a round has few active vertices and there are very many rounds. One thread
// follows the edges from vertex to vertex, and reads the store's lists as it comes to them. Its work is
// in proportion to the edges that it follows, however little memory it has.

import { portableRules } from '@graphmill/algorithms/internal'
import type { Job } from '@graphmill/engine'
import type { PortableTraits, Rules } from '@graphmill/engine/internal'
import { availableMemory, MIB } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { arcCount } from '@graphmill/shard-format/internal'
import { ranksOf } from '../disk/results.js'
import { runRounds, writeResult } from '../disk/rounds.js'
import { VertexFile } from '../disk/vertex-file.js'
import type { Kernel, KernelContext, KernelDemand } from '../kernels/kernel.js'
import { BestFirst } from './best-first.js'
import { betweenness } from './betweenness.js'
import { kcore } from './kcore.js'
import { listBytes, PagedGraph, STATE_SHARE } from './paged-graph.js'
import { scc } from './scc.js'
import type { Sequential } from './sequential.js'
import { SparseRounds } from './sparse-rounds.js'
import { wcc } from './wcc.js'

export const ON_DEMAND = 'on-demand'

const SEQUENTIAL = new Map(Object.entries({ betweenness, kcore, scc, wcc }))
const LEAST_ROOM_BYTES = MIB
/** Beyond this the system's own cache serves the lists nearly as well. */
const MOST_LIST_BYTES = 32 * MIB
/** Rough figures will do: being wrong by some factor costs at most that factor. */
const SECONDS = { arc: 50e-9, vertex: 500e-9, cachedPage: 4e-6, page: 80e-6 }

export interface OnDemand extends Kernel {
  /** Whether its work grows with the vertices' activations, rather than being a few sweeps. */
  isInRounds: boolean
  /** About how long it takes, or if it is in rounds, how long an activation of every vertex does. */
  secondsWith(roomBytes: number): number
}

/** Undefined for a job that has no such way. A sequential method has no rounds at which to save checkpoints. */
export function onDemandOf(
  graph: GraphInfo,
  job: Job,
  takesCheckpoints: boolean,
): OnDemand | undefined {
  const traits = job.offers?.portable ?? (portableRules(job, graph) as Rules).traits
  const name = job.algorithm === 'scc' && !graph.directed ? 'wcc' : job.algorithm
  const method = job.program === undefined && !takesCheckpoints && SEQUENTIAL.get(name)
  if (method)
    return {
      ...costsOf(graph, traits, { ...method, sweeps: method.sweeps?.(graph, job) ?? 1 }),
      isInRounds: false,
      run: (context) => runSequential(context, method),
    }
  if (!isSparse(traits, graph)) return undefined
  const Carrier = traits.isAsynchronous ? BestFirst : SparseRounds
  const stateBytes = Carrier.stateBytes(traits.width)
  const scratchBytes = VertexFile.bytesFor(1, traits.width) + Carrier.scratchBytes
  return {
    ...costsOf(graph, traits, { stateBytes, scratchBytes, sweeps: 1 }),
    isInRounds: !traits.isAsynchronous,
    run: (context) => runProgram(context, Carrier),
  }
}

/** Whether its rounds can leave out the vertices that are not active. */
const isSparse = ({ hasAggregates, channels }: PortableTraits, { directed }: GraphInfo) =>
  !hasAggregates &&
  channels.length > 0 &&
  channels.every(({ isDense, view }) => !isDense && !(directed && view === 'simple'))

function costsOf(
  graph: GraphInfo,
  traits: PortableTraits,
  each: { stateBytes: number; scratchBytes: number; sweeps: number },
) {
  const { vertices, directed, weights } = graph
  const directions = directed && traits.direction === 'both' ? 2 : 1
  const stateBytes = each.stateBytes * vertices
  const storeBytes = listBytes(graph, directions, traits.usesWeights && weights !== undefined)
  const demand: KernelDemand = {
    sharedBytes: 0,
    threadBytes: 0,
    heapBytes: traits.threadBytes,
    leastRoomBytes: LEAST_ROOM_BYTES,
    mostRoomBytes:
      LEAST_ROOM_BYTES +
      Math.max(stateBytes / STATE_SHARE, stateBytes + Math.min(storeBytes, MOST_LIST_BYTES)),
    scratchBytes: (each.scratchBytes + 8 + 8 * traits.columns) * vertices,
    columns: traits.columns,
  }
  function secondsWith(roomBytes: number): number {
    const cachedState = Math.min(stateBytes, STATE_SHARE * roomBytes)
    const stateMisses = 1 - cachedState / Math.max(1, stateBytes)
    const listMisses = Math.max(0, 1 - (roomBytes - cachedState) / Math.max(1, storeBytes))
    const page = stateBytes + storeBytes < availableMemory() ? SECONDS.cachedPage : SECONDS.page
    const perArc = SECONDS.arc + page * stateMisses
    const perVertex = SECONDS.vertex + page * listMisses
    return each.sweeps * directions * (arcCount(graph) * perArc + vertices * perVertex)
  }
  return { demandOf: () => demand, secondsWith }
}

function runProgram(context: KernelContext, Carrier: typeof BestFirst | typeof SparseRounds) {
  const { graph, job, store, file, result, module, checkpoints, partitions } = context
  const rules = module?.rules(job, graph) ?? (portableRules(job, graph) as Rules)
  const io = {
    vertices: graph.vertices,
    file,
    ranks: ranksOf(store),
    read: (into: ArrayBufferView, position: number) => file.read(into, position),
    write: (from: ArrayBufferView, position: number) => file.write(from, position),
  }
  const request = { job, result, checkpoints: checkpoints?.site }
  const makeCarrier = (vertices: VertexFile) => new Carrier(context, rules, vertices)
  return { ...runRounds(context, request, rules, io, makeCarrier), partitions }
}

function runSequential(context: KernelContext, method: Sequential) {
  const { graph, job, store, file, result, partitions } = context
  const { vertices } = graph
  const valueAt = method.run(new PagedGraph(context, method.stateBytes), job)
  const valuesAt = file.reserve(8 * vertices)
  const piece = new Float64Array(2 ** 13)
  for (let first = 0; first < vertices; first += piece.length) {
    const values = piece.subarray(0, vertices - first)
    for (let i = 0; i < values.length; i++) values[i] = valueAt(first + i)
    file.write(values, valuesAt + 8 * first)
  }
  const column = {
    vertices,
    ranks: ranksOf(store),
    values: (into: Float64Array, first: number) => file.read(into, valuesAt + 8 * first),
  }
  const rules = portableRules(job, graph) as Rules
  return { ...writeResult(context, result, rules, () => column), iterations: 1, partitions }
}
