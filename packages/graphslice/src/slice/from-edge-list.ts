// Each worker parses its share of a text file's bytes. No degree is known before the arcs are sent
// on, so a sample of the lines decides which vertices are hubs.

import { createHash } from 'node:crypto'
import { crc32 } from 'node:zlib'
import { type EdgeList, identityOf, readEdgeListShare } from '@graphmill/graph-io/internal'
import { InputError, ResourceError } from '@graphmill/runtime'
import { File, formatCount, MIB, mix32, noticeSignalsAt } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { type DegreeSummary, MAX_VERTICES } from '@graphmill/shard-format/internal'
import { bestThreshold } from '../threshold.js'
import type { Network } from '../transport/network.js'
import { withDegrees } from './degrees.js'
import { doubles, groupBy, type Numbers } from './growing.js'
import { NumberTable, wordTable } from './number-table.js'
import { rankIds } from './rank-ids.js'
import { type Slice, sourceOf, targetOf } from './slice.js'
import { SliceBuilder } from './slice-builder.js'
import { askOwners, tellOwners, type WorkerEnv } from './worker-env.js'

/** A vertex at the threshold is expected in so many sampled lines. */
const SAMPLED_AT_THRESHOLD = 4
const MOST_LINES_PER_SAMPLE = 64
const CHUNK_LINES = 2 ** 16
const FINGERPRINT_BLOCK_BYTES = 4 * MIB
const MERGES = { min: Math.min, max: Math.max, sum: (a: number, b: number) => a + b }

export interface SlicedList {
  slice: Slice
  /** This worker's range of the ids, which follows those of the workers before it. */
  ids: Float64Array
  graph: GraphInfo
  repeats: number
  threshold: number
}

/** Collective. From all the file's bytes and how they are read, whatever the number of workers. */
export function fingerprintOf(
  network: Network,
  { part, directed, weighted, duplicates }: EdgeList,
): string {
  const { input, layout } = part
  const blocks = Math.ceil(input.end / FINGERPRINT_BLOCK_BYTES)
  const [first, end] = [0, 1].map((next) =>
    Math.floor((blocks * (network.worker + next)) / network.workers),
  )
  const sums = File.with(input.path, 'read', (file) => {
    if (file.size() !== input.end)
      throw new InputError(`${input.name} has changed, or is not the same file on every host.`)
    const buffer = new Uint8Array(Math.min(input.end, FINGERPRINT_BLOCK_BYTES))
    return new Uint32Array(end - first).map((_, i) => {
      const position = (first + i) * FINGERPRINT_BLOCK_BYTES
      const bytes = buffer.subarray(0, input.end - position)
      file.read(bytes, position)
      return crc32(bytes)
    })
  })
  const hash = createHash('sha256').update(
    JSON.stringify([input.start, input.end, identityOf(layout), directed, weighted, duplicates]),
  )
  for (const [each] of network.exchange(() => [sums])) hash.update(each.slice())
  return hash.digest('hex').slice(0, 16)
}

function parseShare(
  { network, tick, checkMemory }: Omit<WorkerEnv, 'ownerOf'>,
  list: EdgeList,
  threshold: number,
) {
  const stride = Math.max(
    1,
    Math.min(MOST_LINES_PER_SAMPLE, Math.floor(threshold / SAMPLED_AT_THRESHOLD)),
  )
  const table = new NumberTable<Float64Array>(Float64Array)
  const outDegrees = doubles()
  const inDegrees = list.directed ? doubles() : outDegrees
  const degrees = [...new Set([outDegrees, inDegrees])]
  const chunks: { ends: Uint32Array; weights: Float64Array }[] = []
  const ids = new Float64Array(2 * CHUNK_LINES)
  const weights = new Float64Array(CHUNK_LINES)
  let [lines, count] = [0, 0]
  function closeChunk(): void {
    const ends = new Uint32Array(2 * count)
    table.internEach(ids.subarray(0, 2 * count), ends)
    chunks.push({ ends, weights: weights.slice(0, list.weighted ? count : 0) })
    for (const each of degrees) while (each.length < table.keys.length) each.push(0)
    for (let line = 0; line < count; line++) {
      // By a hash, because files are often sorted or periodic.
      if (stride > 1 && (mix32(lines + line) >>> 1) % stride !== 0) continue
      outDegrees.array[ends[2 * line]] += stride
      inDegrees.array[ends[2 * line + 1]] += stride
    }
    lines += count
    count = 0
    checkMemory()
  }
  readEdgeListShare(
    list,
    { index: network.worker, count: network.workers },
    (source, target, weight) => {
      ids[2 * count] = source
      ids[2 * count + 1] = target
      weights[count++] = weight
      if (count === CHUNK_LINES) closeChunk()
    },
    (done, total) => tick({ phase: 'reading', done, total }),
  )
  closeChunk()
  return {
    chunks,
    lines,
    ...rankIds(
      network,
      table.keys.view,
      degrees.map(({ view }) => view),
    ),
  }
}

/** Collective. The hash can depend on the number of vertices, which is why `envFor` comes late. */
export function sliceEdgeList(
  envFor: (vertices: number) => WorkerEnv,
  list: EdgeList,
  given: number | undefined,
): SlicedList {
  const { network } = envFor(0)
  // A threshold that is still to be chosen is seldom below the number of workers.
  const { chunks, lines, ranks, counts, range, vertices } = parseShare(
    envFor(0),
    list,
    given ?? network.workers,
  )
  if (vertices > MAX_VERTICES)
    throw new ResourceError(
      `${list.part.input.name} has over ${formatCount(MAX_VERTICES)} vertices, which is the limit.`,
    )
  const env = envFor(vertices)
  env.checkMemory()
  const own = tellOwners(
    env,
    new Uint32Array(range.ids.length).map((_, i) => range.firstRank + i),
    range.counts[0],
  )
  // Busy vertices go together, so that their messages stay in cache.
  const { order } = groupBy(own.ranks.length, 33, (i) =>
    Math.clz32(Math.min(2 ** 31, own.numbers[i]) >>> 3),
  )
  const isWeighted = list.weighted || list.duplicates === 'sum'
  const ownRanks = order.map((i) => own.ranks[i])
  const builder = new SliceBuilder(env, ownRanks, isWeighted)
  const places = placesOf(env, ranks, ownRanks, builder.places.first)
  const [out, into = out] = range.counts.map((each) => summaryOf(network, each))
  const threshold =
    given ??
    bestThreshold({ directed: list.directed, degrees: { out, in: into } }, 'out', network.workers)
  const isHub = new Uint8Array(ranks.length).map((_, id) => Number(counts[0][id] > threshold))
  env.checkMemory()
  builder.collect((list.directed ? 1 : 2) * lines, (batches, flush) => {
    for (let chunk = chunks.shift(); chunk; chunk = chunks.shift()) {
      const { ends, weights } = chunk
      for (let line = 0; 2 * line < ends.length; line++) {
        const source = ends[2 * line]
        const target = ends[2 * line + 1]
        const weight = list.weighted ? weights[line] : 1
        batches.add(isHub[source] === 1, places[source], places[target], weight)
        if (!list.directed && source !== target)
          batches.add(isHub[target] === 1, places[target], places[source], weight)
      }
      flush()
    }
  })
  const slice = withDegrees(network, builder.finish(MERGES[list.duplicates]), isWeighted)
  const graph = describe(env.network, slice, range.ids, list.directed, isWeighted)
  return { slice, ids: range.ids, graph, repeats: network.sum(lines) - graph.edges, threshold }
}

/** Collective. */
function placesOf(
  env: WorkerEnv,
  ranks: Uint32Array,
  ownRanks: Uint32Array,
  firstPlace: number,
): Uint32Array {
  const indices = wordTable(ownRanks)
  return new Uint32Array(askOwners(env, ranks, (rank) => firstPlace + indices.find(rank)))
}

/** Collective. */
function describe(
  network: Network,
  slice: Slice,
  ids: Float64Array,
  directed: boolean,
  isWeighted: boolean,
): GraphInfo {
  const { offsets, slots, weights } = slice
  let [selfLoops, min, max] = [0, Infinity, -Infinity]
  for (let separator = 0; separator + 1 < offsets.length; separator++) {
    noticeSignalsAt(separator)
    const source = sourceOf(slice, separator)
    for (let edge = offsets[separator]; edge < offsets[separator + 1]; edge++) {
      if (targetOf(slice, slots[edge]) === source) selfLoops++
      if (!isWeighted) continue
      min = Math.min(min, weights[edge])
      max = Math.max(max, weights[edge])
    }
  }
  const all = network.share({
    vertices: ids.length,
    negative: ids.reduce((count, id) => count + Number(id < 0), 0),
    arcs: slots.length,
    selfLoops,
    min,
    max,
  })
  const sum = (of: (each: (typeof all)[number]) => number) =>
    all.reduce((total, each) => total + of(each), 0)
  const [vertices, arcs, loops] = (['vertices', 'arcs', 'selfLoops'] as const).map((name) =>
    sum((each) => each[name]),
  )
  const range = {
    min: Math.min(...all.map(({ min }) => min)),
    max: Math.max(...all.map(({ max }) => max)),
  }
  return {
    vertices,
    edges: directed ? arcs : (arcs + loops) / 2,
    selfLoops: loops,
    directed,
    weights: isWeighted && arcs > 0 ? range : undefined,
    order: 'input',
    ids: { kind: 'integer', sides: [{ count: vertices, negative: sum((each) => each.negative) }] },
    degrees: { out: summaryOf(network, slice.outDegrees), in: summaryOf(network, slice.inDegrees) },
  }
}

/** Collective. Each worker brings the degrees of some of the vertices. */
function summaryOf(network: Network, degrees: Numbers): DegreeSummary {
  const own = { max: 0, histogram: Array<number>(33).fill(0) }
  for (let i = 0; i < degrees.length; i++) {
    own.histogram[32 - Math.clz32(degrees[i])]++
    own.max = Math.max(own.max, degrees[i])
  }
  const all = network.share(own)
  const max = Math.max(...all.map((each) => each.max))
  const histogram = Array.from({ length: 33 - Math.clz32(max) }, (_, bin) =>
    all.reduce((sum, each) => sum + each.histogram[bin], 0),
  )
  return { max, histogram }
}
