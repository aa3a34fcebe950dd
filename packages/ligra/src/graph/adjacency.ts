import type { NumberArray } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { type EdgeDirection, firstWhere } from '@graphmill/shard-format/internal'
import { decoderOf } from '../codecs/decoder.js'
import type { CodedLists, StoredLists } from '../codecs/stored-lists.js'

/** The neighbours of `v` are `targets[offsets[v]]` up to `targets[offsets[v + 1]]`, ascending. */
export interface Adjacency {
  offsets: Uint32Array
  /** Under a codec, a stand-in that decodes what is asked for, slowly. `Neighbours` is fast on both. */
  targets: Uint32Array
  /** Absent when every edge weighs 1. */
  weights: NumberArray | undefined
  /** For the engine, as are the rest. `out` in an undirected graph. */
  name: EdgeDirection
  maxDegree: number
  stored: StoredLists
  /** The mean degree, rounded up, if no list is much longer; else 0. */
  evenDegree: number
}

const EVEN_SPREAD = 6

export function adjacencyOf(list: StoredLists, name: EdgeDirection, info: GraphInfo): Adjacency {
  const maxDegree = info.degrees[name].max
  const { offsets, targets, coded, weights } = list
  const stored = { offsets, targets, coded, weights }
  const mean = Math.ceil(offsets[offsets.length - 1] / (offsets.length - 1))
  return {
    offsets,
    targets: coded ? decodedOnDemand(stored, coded) : targets,
    weights,
    name,
    maxDegree,
    stored,
    evenDegree: maxDegree <= EVEN_SPREAD * mean ? mean : 0,
  }
}

/** A job is given the offsets of both directions, but only the targets that it declares. */
export const isLoaded = ({ offsets, targets }: Adjacency) =>
  targets.length === offsets[offsets.length - 1]

/** So that a program that reads the plain array runs unchanged. */
function decodedOnDemand(list: StoredLists, { chunkEdges }: CodedLists): Uint32Array {
  const { offsets } = list
  const window = new Uint32Array(chunkEdges)
  const decode = decoderOf(list, window)
  const length = offsets[offsets.length - 1]
  let [start, end] = [0, 0]
  function at(edge: number): number | undefined {
    if (!(Number.isInteger(edge) && edge >= 0 && edge < length)) return undefined
    if (edge < start || edge >= end) {
      const vertex = firstWhere(offsets.length - 1, (each) => offsets[each + 1] > edge)
      start = edge - ((edge - offsets[vertex]) % chunkEdges)
      end = start + decode(vertex, start - offsets[vertex], chunkEdges)
    }
    return window[edge - start]
  }
  function slice(from = 0, to = length): Uint32Array {
    const [first, last] = [from, to].map((i) =>
      Math.max(0, Math.min(length, i < 0 ? length + i : i)),
    )
    return new Uint32Array(Math.max(0, last - first)).map((_, i) => at(first + i) as number)
  }
  const own = { length, slice, subarray: slice }
  const isIndex = (key: string | symbol) => typeof key === 'string' && key.charCodeAt(0) <= 57
  return new Proxy([], {
    get: (array, key) =>
      isIndex(key) ? at(Number(key)) : Reflect.get(Object.hasOwn(own, key) ? own : array, key),
    has: (array, key) => (isIndex(key) ? at(Number(key)) !== undefined : key in array),
  }) as unknown as Uint32Array
}
