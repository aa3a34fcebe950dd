// Whole lists, for what does not fit `edgeMap`. They read the same under every codec.

import { listsAlong } from '@graphmill/algorithms/internal'
import type { Direction } from '@graphmill/engine/internal'
import type { NumberArray } from '@graphmill/runtime/internal'
import type { EdgeDirection } from '@graphmill/shard-format/internal'
import { type Decoder, decoderOf } from '../codecs/decoder.js'
import { type Steps, WHOLE } from '../codecs/steps.js'
import { walkOf } from '../codecs/walk.js'
import type { Adjacency } from './adjacency.js'
import { arrayOf, built, type Declared, depending, listOf, perThread, when } from './arrays.js'
import type { LigraGraph } from './graph.js'
import type { Shape } from './graph-data.js'

/**
 * One thread's reader of lists. After `end = of(vertex)`, the neighbours are `targets[start]` up to
 * `targets[end]`, ascending, until the next call. A self-loop is among them.
 */
export interface Neighbours {
  readonly targets: Uint32Array
  readonly start: number
  of(vertex: number): number
  /** Of the neighbour at this place in `targets`. */
  weight(index: number): number
}

export class ListReader implements Neighbours {
  readonly targets: Uint32Array
  start = 0
  /** The edge at `targets[0]`. */
  private base = 0
  private readonly offsets: Uint32Array
  private readonly weights: NumberArray | undefined
  private readonly decode: Decoder | undefined
  private readonly chunkEdges: number

  /** Under a codec, it decodes into `window`. */
  constructor(graph: LigraGraph, list: Adjacency, window: Uint32Array | null) {
    const { offsets, targets, weights, coded } = list.stored
    this.offsets = offsets
    this.weights = weights
    this.targets = window ?? targets
    this.decode = coded && decoderOf(list.stored, this.targets)
    this.chunkEdges = graph.tuning.chunkEdges
  }

  of(vertex: number): number {
    if (this.decode !== undefined) return this.part(vertex, 0, WHOLE)
    this.start = this.offsets[vertex]
    return this.offsets[vertex + 1]
  }

  /** Like `of`, for up to `count` neighbours after the first `skipped`. */
  part(vertex: number, skipped: number, count: number): number {
    const { offsets, decode } = this
    const end = offsets[vertex + 1]
    const first = Math.min(end, offsets[vertex] + skipped)
    if (decode === undefined || first === end) {
      this.start = first
      return end - first > count ? first + count : end
    }
    this.start = skipped % this.chunkEdges
    this.base = first - this.start
    return decode(vertex, skipped - this.start, this.start + count)
  }

  weight(index: number): number {
    return this.weights === undefined ? 1 : this.weights[this.base + index]
  }
}

/** Both lists of a directed graph as one. A neighbour that is linked both ways has both weights. */
class MergingReader implements Neighbours {
  readonly start = 0

  constructor(
    private readonly out: ListReader,
    private readonly inward: ListReader,
    readonly targets: Uint32Array,
    private readonly weights: Float64Array | null,
  ) {}

  of(vertex: number): number {
    const { out, inward, targets, weights } = this
    const outEnd = out.of(vertex)
    const inEnd = inward.of(vertex)
    const { targets: a } = out
    const { targets: b } = inward
    let count = 0
    for (let i = out.start, j = inward.start; i < outEnd || j < inEnd; count++) {
      const takesOut = i < outEnd && (j === inEnd || a[i] <= b[j])
      const takesIn = j < inEnd && (i === outEnd || b[j] <= a[i])
      targets[count] = takesOut ? a[i] : b[j]
      if (weights !== null)
        weights[count] =
          (takesOut ? out.weight(i) : 0) + (takesIn && b[j] !== vertex ? inward.weight(j) : 0)
      if (takesOut) i++
      if (takesIn) j++
    }
    return count
  }

  weight(index: number): number {
    return this.weights === null ? 1 : this.weights[index]
  }
}

function listReader(name: EdgeDirection): Declared<ListReader> {
  const window = perThread(arrayOf(Uint32Array, ({ info }) => info.degrees[name].max))
  return built(
    { window: when(({ isCoded }) => isCoded, window) },
    (graph, arrays) => new ListReader(graph, graph[name], arrays.window),
  )
}

/** A reader for each of the lists that lead along a direction, or back along it. */
export const readersAlong = (direction: Direction, backwards = false) =>
  depending(({ info }) => listOf(listsAlong(direction, info.directed, backwards).map(listReader)))

export const mostNeighbours = ({ info: { vertices, degrees } }: Shape) =>
  Math.min(vertices, degrees.out.max + degrees.in.max)

const MERGING_READER = built(
  {
    lists: readersAlong('both'),
    targets: perThread(arrayOf(Uint32Array, mostNeighbours)),
    weights: when(({ isWeighted }) => isWeighted, perThread(arrayOf(Float64Array, mostNeighbours))),
  },
  (_, { lists, targets, weights }) => new MergingReader(lists[0], lists[1], targets, weights),
)

/** Declares what `neighbours` returns. */
export const neighboursAlong = (direction: Direction) =>
  depending<Neighbours>(({ info }) => {
    const [name, other] = listsAlong(direction, info.directed)
    return other ? MERGING_READER : listReader(name)
  })

/** Collective. With `both`, a directed graph reads as the undirected one that it makes. */
export function neighbours(graph: LigraGraph, direction: Direction = 'out'): Neighbours {
  return neighboursAlong(direction).make(graph)
}

/** A vertex's distinct neighbours, itself apart. `around` reads both directions. */
export function simpleDegree(graph: LigraGraph, around: Neighbours, vertex: number): number {
  const { directed, selfLoops } = graph.info
  if (!directed && selfLoops === 0) return graph.outDegree(vertex)
  const end = around.of(vertex)
  let low = around.start
  for (let high = end; low < high; ) {
    const middle = low + ((high - low) >>> 1)
    if (around.targets[middle] < vertex) low = middle + 1
    else high = middle
  }
  return end - around.start - Number(low < end && around.targets[low] === vertex)
}

/**
 * What it returns is collective, and walks every vertex's list without its weights. `stepsOf` is
 * compiled into the loop, so it may use nothing but its argument.
 */
export function passOver<Setting>(
  graph: LigraGraph,
  list: Adjacency,
  stepsOf: (setting: Setting) => Steps,
  setting: Setting,
): () => void {
  const walk = walkOf({ ...list.stored, weights: undefined }, stepsOf, setting)
  return () => graph.sumOverRanges(list.name, (start, end) => walk(start, end, 0, WHOLE))
}
