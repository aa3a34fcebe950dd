// A sink that builds nothing. It counts the edges, and tells how many edges and ids differ from a
// sample of their hashes.

import type { BuildOptions, GraphSink } from '@graphmill/shard-format/internal'

/** So many hashes tell a count to within 2%, as a rule. */
const KEPT_HASHES = 2 ** 13
const MOST_DIGITS = 10

/** The hashes below a limit, each with the length of its id. Plain data. */
interface Hashes {
  limit: number
  lengths: Map<number, number>
}

/** What one thread has seen. */
export interface Seen {
  mentions: number
  hasTextIds: boolean
  edges: Hashes
  ids: Hashes
}

export interface Census {
  /** Edges, repeats included. */
  mentions: number
  hasTextIds: boolean
  /** These are estimates. */
  edges: number
  vertices: number
  textBytes: number
}

function mix(word: number): number {
  const half = Math.imul(word ^ (word >>> 16), 0x85ebca6b)
  const whole = Math.imul(half ^ (half >>> 13), 0xc2b2ae35)
  return (whole ^ (whole >>> 16)) >>> 0
}

function keep(hashes: Hashes, hash: number, length: number): void {
  if (hash >= hashes.limit) return
  hashes.lengths.set(hash, length)
  if (hashes.lengths.size <= KEPT_HASHES) return
  hashes.limit /= 2
  for (const each of hashes.lengths.keys()) if (each >= hashes.limit) hashes.lengths.delete(each)
}

export function countingSink({ directed, bipartite, ...options }: BuildOptions) {
  const [edges, ids] = [0, 1].map((): Hashes => ({ limit: 2 ** 32, lengths: new Map() }))
  const seen: Seen = { mentions: 0, hasTextIds: options.textIds ?? false, edges, ids }
  const stride = options.weighted || options.duplicates === 'sum' ? 4 : 2
  const targetSide = bipartite ? 1 : 0

  function id(key: number, side: number, length = 1): number {
    const hash = mix(side === 0 ? key : ~key)
    keep(ids, hash, length)
    return hash
  }
  /** An integer has the same hash whether it comes as a number or as text. */
  function namedId(bytes: Uint8Array, start: number, end: number, side: number): number {
    let [key, areDigits] = [0, true]
    for (let i = start; i < end; i++) {
      const digit = bytes[i] - 0x30
      areDigits &&= (digit >= 0 && digit <= 9) || (i === start && digit === -3)
      const isPlain = areDigits && i - start < MOST_DIGITS
      key = isPlain ? (10 * key + digit) | 0 : Math.imul(key ^ (key >>> 15) ^ bytes[i], 0x2c1b3c6d)
    }
    seen.hasTextIds ||= !areDigits
    return id(key, side, end - start)
  }
  function edge(source: number, target: number): void {
    seen.mentions++
    const turns = !directed && source > target
    keep(edges, mix(mix((turns ? target : source) + 1) + (turns ? source : target)), 0)
  }

  const sink: GraphSink = {
    stride,
    targetSide,
    addEdge: (source, target) => edge(id(source, 0), id(target, targetSide)),
    addEdges(records) {
      for (let at = 0; at < records.length; at += stride)
        edge(id(records[at], 0), id(records[at + 1], targetSide))
    },
    addNamedEdge: (bytes, sourceStart, sourceEnd, targetStart, targetEnd) =>
      edge(
        namedId(bytes, sourceStart, sourceEnd, 0),
        namedId(bytes, targetStart, targetEnd, targetSide),
      ),
    addNamedEdges(bytes, spans) {
      for (let at = 0; at < spans.length; at += 4)
        sink.addNamedEdge(bytes, spans[at], spans[at + 1], spans[at + 2], spans[at + 3], 1)
    },
    addVertex: (vertex, side) => void id(vertex, side),
    addNamedVertex: (bytes, start, end, side) => void namedId(bytes, start, end, side),
  }
  return { sink, seen }
}

function distinct(all: Hashes[]): { count: number; bytes: number } {
  const limit = Math.min(...all.map((each) => each.limit))
  const kept = new Map(all.flatMap(({ lengths }) => [...lengths].filter(([hash]) => hash < limit)))
  const scale = 2 ** 32 / limit
  const bytes = [...kept.values()].reduce((sum, length) => sum + length, 0)
  return { count: scale * kept.size, bytes: scale * bytes }
}

export function censusOf(all: Seen[]): Census {
  const ids = distinct(all.map((each) => each.ids))
  const mentions = all.reduce((sum, each) => sum + each.mentions, 0)
  return {
    mentions,
    hasTextIds: all.some((each) => each.hasTextIds),
    edges: Math.min(mentions, distinct(all.map((each) => each.edges)).count),
    vertices: ids.count,
    textBytes: ids.bytes,
  }
}
