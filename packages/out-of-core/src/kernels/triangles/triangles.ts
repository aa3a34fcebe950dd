// Triangles through each vertex, and the local clustering coefficient, by GraphChi's method of pivots.
// The lists of as many vertices as fit are held in memory, and a sweep intersects every list with
// those of the pivots on it. A list has only earlier neighbours, so no hub is ever held whole.

import {
  cornerRules,
  hubPlaces,
  MAX_PLACES,
  PIVOT_ROUNDS,
  PivotCounter,
  type Pivots,
  usefulMatrixBytes,
} from '@graphmill/algorithms/internal'
import { GIB } from '@graphmill/runtime/internal'
import { ListScanner } from '@graphmill/shard-format/internal'
import { ranksOf, writeInIdOrder } from '../../disk/results.js'
import { type Batch, chunkSizeOf, cutBatches, cutChunks } from '../chunks.js'
import type { Kernel, KernelContext, KernelJob } from '../kernel.js'
import { Credits, TOTAL_BYTES } from './credits.js'
import { EarlierLists, mostEntries } from './earlier-lists.js'
import { Hubs } from './hubs.js'

const CHUNK_VERTICES = 2 ** 14
/** A cap that would take more sweeps than about these is refused. */
const MOST_SWEEPS = 64
/** Of the room. */
const MATRIX_SHARE = 1 / 4
/** Keeps the positions within a batch small integers. */
const MOST_BATCH_BYTES = 4 * GIB

class PivotBatch implements Pivots {
  readonly starts: Uint32Array
  readonly entries: Uint32Array
  readonly end: number
  private readonly first: number

  /** Collective. The vertices before `from` have been pivots already. */
  constructor(
    { thread, workspace }: KernelContext,
    lists: EarlierLists,
    private readonly hubs: Hubs,
    [low, high]: Batch,
    from: number,
  ) {
    const { firsts, entriesBefore } = lists
    const arena = workspace.borrow()
    const starts = arena.take(Uint32Array, firsts[high] - firsts[low] + 1)
    this.entries = arena.take(Uint32Array, entriesBefore[high] - entriesBefore[low])
    this.first = Math.max(from, firsts[low])
    this.end = firsts[high]
    this.starts = starts.subarray(this.first - firsts[low])
    starts[0] = 0
    thread.forEachChunk(high - low, (index) => {
      const [vertices, length] = lists.read(low + index)
      const start = entriesBefore[low + index] - entriesBefore[low]
      const first = firsts[low + index] - firsts[low]
      for (let i = 1; i <= vertices; i++) starts[first + i] = start + lists.starts[i]
      this.entries.set(lists.entries.subarray(0, length), start)
    })
  }

  indexOf(place: number): number {
    const vertex = this.hubs.vertexAt(place)
    return vertex < this.end ? vertex - this.first : -1
  }
}

function demandOf(job: KernelJob) {
  const { graph } = job
  const { vertices, edges } = graph
  const size = chunkSizeOf(job, CHUNK_VERTICES)
  const chunkBytes = 4 * (size.vertices + mostEntries(graph, size))
  const mostRoomBytes =
    usefulMatrixBytes(graph) + Math.max(4 * (vertices + edges), TOTAL_BYTES * vertices)
  const hasPlaces = vertices + hubPlaces(graph) <= MAX_PLACES
  return {
    sharedBytes: hasPlaces ? Hubs.bytesFor(graph) + 20 * size.chunks : Infinity,
    threadBytes: 2 * ListScanner.BYTES + 3 * chunkBytes + 4 * hubPlaces(graph),
    leastRoomBytes: Math.max(mostRoomBytes / MOST_SWEEPS, chunkBytes / (1 - MATRIX_SHARE)),
    mostRoomBytes,
    scratchBytes: 8 * edges + 28 * vertices,
    columns: 1,
  }
}

function run(context: KernelContext) {
  const { thread, graph, job, store, workspace, own, checkpoints } = context
  const rules = cornerRules(job.algorithm, graph)
  const sides = graph.directed ? (['out', 'in'] as const) : (['out'] as const)
  const scanners = sides.map((side) => new ListScanner(store, side, own, false))
  const [out, inward] = scanners
  const degreeOf = (vertex: number) => out.degree(vertex) + (inward?.degree(vertex) ?? 0)
  const size = chunkSizeOf(context, CHUNK_VERTICES)
  const firsts = cutChunks(context, size, degreeOf)
  const hubs = new Hubs(context, degreeOf)
  const lists = new EarlierLists(context, firsts, size, scanners, hubs)
  const credits = new Credits(context, lists, hubs)
  const matrixBytes = Math.min(usefulMatrixBytes(graph), MATRIX_SHARE * workspace.freeBytes)
  const matrix = workspace.take(Int32Array, Math.floor(matrixBytes / 4))
  matrix.fill(0, ...thread.share(matrix.length))
  const marks = own.take(Int32Array, hubs.count).fill(0)
  const counter = new PivotCounter(marks, matrix, rules.countsArcs)

  let saved = 0
  const resumption = checkpoints?.resumeOnLeader(thread, (reader) => {
    saved = reader.json()
    credits.restore(reader)
  })
  const from = thread.broadcast(() => saved)
  const batches = cutBatches(
    lists.chunks,
    (chunk) => 4 * (firsts[chunk] + lists.entriesBefore[chunk]),
    Math.min(MOST_BATCH_BYTES, workspace.freeBytes - 128),
    Math.max(context.partitions, checkpoints ? PIVOT_ROUNDS : 1),
  )
  let round = resumption?.resumedFrom ?? 0
  for (const [index, batch] of batches.entries()) {
    if (firsts[batch[1]] <= from) continue
    const pivots = new PivotBatch(context, lists, hubs, batch, from)
    thread.broadcast(() => counter.tabulate(pivots))
    thread.forEachChunk(lists.chunks, (chunk) => {
      thread.progress(job.algorithm, index * lists.chunks + chunk, batches.length * lists.chunks)
      credits.add(chunk, counter, pivots)
    })
    round++
    if (pivots.end === graph.vertices || !checkpoints?.isDue(round)) continue
    checkpoints.saveOnLeader(thread, round, (writer) => {
      writer.json(pivots.end)
      credits.save(writer)
    })
  }

  return {
    columns: [{ name: 'value', kind: rules.kind }],
    iterations: round,
    summary: rules.summary(writeResult(context, credits, rules)),
    partitions: Math.max(1, batches.length),
    ...resumption,
  }
}

/** Collective. Returns the sum of the values. */
function writeResult(
  context: KernelContext,
  credits: Credits,
  { isCoefficient, coefficient }: ReturnType<typeof cornerRules>,
): number {
  const { thread, graph, store, file, result } = context
  const valuesAt = file.reserve(8 * graph.vertices)
  const total = thread.broadcast(() => {
    let sum = 0
    credits.forEachTotal((first, values, neighbours) => {
      for (let i = 0; i < values.length; i++) {
        if (isCoefficient) values[i] = coefficient(values[i], neighbours[i])
        sum += values[i]
      }
      file.write(values, valuesAt + 8 * first)
    })
    return sum
  })
  const source = {
    vertices: graph.vertices,
    ranks: ranksOf(store),
    values: (into: Float64Array, first: number) => file.read(into, valuesAt + 8 * first),
  }
  writeInIdOrder(context, source, { file: result, index: 0 })
  return total
}

export const triangles: Kernel = { demandOf, run }
