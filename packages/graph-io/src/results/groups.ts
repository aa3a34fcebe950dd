// A row for each component or community, with its size and its edges.

import { setImmediate } from 'node:timers/promises'
import type { RunControl } from '@graphmill/runtime'
import { Arena, throwIfAborted } from '@graphmill/runtime/internal'
import type { GraphInfo, StoreReader } from '@graphmill/shard-format'
import { ListScanner, type StretchVisitor } from '@graphmill/shard-format/internal'
import type { ResultColumn, ResultTable } from './table.js'

const STEPS_PER_TURN = 2 ** 21

const countsFor = ({ edges }: GraphInfo) => (edges < 2 ** 32 ? Uint32Array : Float64Array)

/** What `groupTable` holds. */
export const groupTableBytes = (graph: GraphInfo) =>
  (12 + 2 * countsFor(graph).BYTES_PER_ELEMENT) * graph.vertices + 2 * ListScanner.BYTES

/** Largest first, and of equals the one named by the smaller id. `groups` gives each vertex a rank. */
export async function groupTable(
  store: StoreReader,
  groups: ResultColumn,
  { signal, onProgress }: RunControl,
): Promise<ResultTable> {
  const { vertices, directed } = store.graph
  let steps = 0
  async function pause(done: number): Promise<void> {
    steps = 0
    onProgress?.({ phase: 'counting groups', done, total: 2 * vertices })
    await setImmediate()
    throwIfAborted(signal)
  }

  const groupOf = new Uint32Array(vertices)
  const sizes = new Uint32Array(vertices)
  let count = 0
  for (let rank = 0; rank < vertices; rank++) {
    const group = groups.at(rank)
    groupOf[store.vertexOfRank(rank)] = group
    if (sizes[group]++ === 0) count++
    if (++steps > STEPS_PER_TURN) await pause(rank)
  }

  const [inside, cut] = [0, 1].map(() => new (countsFor(store.graph))(vertices))
  const scanner = new ListScanner(
    store,
    'out',
    new Arena(new ArrayBuffer(2 * ListScanner.BYTES)),
    false,
  )
  let source = 0
  const visit: StretchVisitor = (targets, from, to) => {
    const group = groupOf[source]
    for (let i = from; i < to; i++) {
      if (!directed && targets[i] < source) continue
      const other = groupOf[targets[i]]
      if (other === group) inside[group]++
      else {
        cut[group]++
        cut[other]++
      }
    }
    steps += to - from
  }
  for (; source < vertices; source++) {
    scanner.scan(source, visit)
    if (++steps > STEPS_PER_TURN) await pause(vertices + source)
  }

  const column = (name: string, values: ArrayLike<number>): ResultColumn => ({
    name,
    kind: 'integer',
    at: (rank) => values[rank],
  })
  return {
    store,
    columns: [column('size', sizes), column('edges', inside), column('cut', cut)],
    rows: { name: 'group', ranks: largestFirst(sizes, count) },
  }
}

/** A counting sort, since there are few different sizes: their sum is the number of vertices. */
function largestFirst(sizes: Uint32Array, count: number): Uint32Array {
  const places = new Map<number, number>()
  for (const size of sizes) if (size > 0) places.set(size, (places.get(size) ?? 0) + 1)
  let next = 0
  for (const [size, groups] of [...places].sort((a, b) => b[0] - a[0])) {
    places.set(size, next)
    next += groups
  }
  const ranks = new Uint32Array(count)
  for (let rank = 0; rank < sizes.length; rank++) {
    const place = places.get(sizes[rank])
    if (place === undefined) continue
    ranks[place] = rank
    places.set(sizes[rank], place + 1)
  }
  return ranks
}
