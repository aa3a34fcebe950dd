// Writes a part as a store of its own. Its vertices keep their order, so no list needs sorting.

import { join } from 'node:path'
import { writeAttributes } from '../attributes/write-attributes.js'
import { ColumnWriter } from '../files/column-writer.js'
import type { StretchVisitor } from '../layouts/list-scanner.js'
import {
  type DegreeSummary,
  type EdgeDirection,
  type GraphInfo,
  UNIT_WEIGHTS,
  weightBytes,
} from '../schema/graph-info.js'
import { expectedFiles, type FileName, type StoreContents } from '../schema/manifest.js'
import { findKept, type KeptWeights } from './kept-weights.js'
import { directionsOf, newScanner, type Part } from './part.js'
import { VertexSet } from './vertex-set.js'

const [VERTICES_PER_REPORT, STRETCH_ARCS] = [2 ** 12, 2 ** 15]

type Files = StoreContents['files']

interface Lists {
  arcs: number
  selfLoops: number
  weights: typeof UNIT_WEIGHTS
  degrees: DegreeSummary
}

/** Collective. The threads share out the two directions and the vertices' own files. */
export function writePart(part: Part, folder: string): StoreContents {
  const { thread, store, members } = part
  const vertices = thread.broadcast(() => members.count())
  const files: Files = {}
  const write = (name: FileName, fill: (writer: ColumnWriter) => void) => {
    files[name] = ColumnWriter.with(join(folder, name), fill)
  }
  const found: Partial<Record<EdgeDirection, Lists> & Pick<GraphInfo, 'ids' | 'attributes'>> = {}
  const directions = directionsOf(store.graph)
  thread.forEachChunk(directions.length + 1, (chunk) => {
    if (chunk < directions.length) {
      found[directions[chunk]] = writeLists(part, directions[chunk], write)
      return
    }
    const ranks = ranksOf(part)
    found.ids = writeIds(part, ranks, write)
    const contents = { graph: { ...store.graph, vertices }, files }
    const written = writeAttributes(thread, folder, contents, attributesOf(part, ranks))
    Object.assign(files, written.files)
    found.attributes = written.graph.attributes
  })

  const all = thread.gather({ found, files })
  const {
    out,
    in: back = out,
    ids,
    attributes,
  } = Object.assign({}, ...all.map((each) => each.found))
  const { directed, weights, order } = store.graph
  const graph: GraphInfo = {
    vertices,
    edges: directed ? out.arcs : (out.arcs + out.selfLoops) / 2,
    selfLoops: out.selfLoops,
    directed,
    weights: weights && (out.arcs > 0 ? out.weights : UNIT_WEIGHTS),
    order,
    ids,
    degrees: { out: out.degrees, in: back.degrees },
    ...(attributes && { attributes }),
  }
  const entries: Files = Object.assign({}, ...all.map((each) => each.files))
  const names = [...expectedFiles(graph).keys()]
  return { graph, files: Object.fromEntries(names.map((name) => [name, entries[name]])) }
}

type Write = (name: FileName, fill: (writer: ColumnWriter) => void) => void

/** The arcs of a part that wait to be written, under their new numbers. */
class KeptArcs {
  readonly targets = new Uint32Array(2 * STRETCH_ARCS)
  readonly weights = new Float64Array(2 * STRETCH_ARCS)
  count = 0
  selfLoops = 0
  private readonly places = new Uint32Array(STRETCH_ARCS)

  constructor(
    private readonly members: VertexSet,
    private readonly turns: KeptWeights | undefined,
  ) {}

  add(owner: number, others: Uint32Array, from: number, to: number, values?: Float64Array): void {
    const { targets, weights, members, turns, places } = this
    const isSifted = turns !== undefined && values !== undefined
    const candidates = isSifted ? findKept(turns, values, from, to, places) : to - from
    let count = this.count
    for (let i = 0; i < candidates; i++) {
      const place = isSifted ? places[i] : from + i
      const other = others[place]
      if (!members.has(other)) continue
      if (values) weights[count] = values[place]
      targets[count++] = members.before(other)
      if (other === owner) this.selfLoops++
    }
    this.count = count
  }
}

function writeLists(part: Part, direction: EdgeDirection, write: Write): Lists {
  const { thread, store, members } = part
  const scanner = newScanner(store, direction, true)
  const kept = new KeptArcs(members, part.keptWeights)
  const range = { min: Infinity, max: -Infinity, bytes: 1 }
  const widest = store.graph.weights?.bytes ?? 8
  const histogram = new Array<number>(33).fill(0)
  let [owner, arcs, max, visited] = [0, 0, 0, 0]

  function fill(offsets: ColumnWriter, targets: ColumnWriter, weights?: ColumnWriter): void {
    function flush(): void {
      targets.append(kept.targets.subarray(0, kept.count))
      weights?.append(kept.weights.subarray(0, kept.count))
      if (weights && direction === 'out') widen(range, kept.weights.subarray(0, kept.count), widest)
      arcs += kept.count
      kept.count = 0
      thread.throwIfStopped()
    }
    const stretch: StretchVisitor = (others, from, to, values) => {
      kept.add(owner, others, from, to, values)
      if (kept.count >= STRETCH_ARCS) flush()
    }
    members.forEachMember((vertex) => {
      const start = arcs + kept.count
      offsets.uint64(start)
      owner = vertex
      scanner.scan(vertex, stretch)
      const degree = arcs + kept.count - start
      histogram[32 - Math.clz32(degree)]++
      max = Math.max(max, degree)
      if (++visited % VERTICES_PER_REPORT > 0) return
      thread.throwIfStopped()
      thread.progress('taking the part', vertex, store.graph.vertices)
    })
    flush()
    offsets.uint64(arcs)
  }

  write(`${direction}.offsets`, (offsets) =>
    write(`${direction}.targets`, (targets) =>
      store.graph.weights
        ? write(`${direction}.weights`, (weights) => fill(offsets, targets, weights))
        : fill(offsets, targets),
    ),
  )
  const degrees = { max, histogram: histogram.slice(0, 33 - Math.clz32(max)) }
  return { arcs, selfLoops: kept.selfLoops, weights: range, degrees }
}

/** No weight is wider than `widest` bytes. */
export function widen(range: typeof UNIT_WEIGHTS, weights: Float64Array, widest: number) {
  let [least, most] = [0, 0]
  for (let i = 1; i < weights.length; i++) {
    if (weights[i] < weights[least]) least = i
    if (weights[i] > weights[most]) most = i
  }
  for (let i = 0; i < weights.length && range.bytes < widest; i++)
    range.bytes = Math.max(range.bytes, weightBytes(weights[i]))
  range.min = Math.min(range.min, weights[least] ?? Infinity)
  range.max = Math.max(range.max, weights[most] ?? -Infinity)
}

function ranksOf({ store, members }: Part): VertexSet {
  if (store.graph.order === 'input') return members
  const ranks = VertexSet.empty(store.graph.vertices)
  members.forEachMember((vertex) => ranks.add(store.rankOfVertex(vertex)))
  ranks.count()
  return ranks
}

function writeIds({ store, members }: Part, ranks: VertexSet, write: Write): GraphInfo['ids'] {
  const { ids, graph } = store
  if (graph.order !== 'input') {
    write('order.ranks', (writer) =>
      members.forEachMember((vertex) => writer.uint32(ranks.before(store.rankOfVertex(vertex)))),
    )
    write('order.vertices', (writer) =>
      ranks.forEachMember((rank) => writer.uint32(members.before(store.vertexOfRank(rank)))),
    )
  }
  if (ids.kind === 'integer') {
    const integers = store.paged('ids.integers')
    write('ids.integers', (writer) =>
      ranks.forEachMember((rank) => {
        writer.uint32(integers.uint32(2 * rank))
        writer.uint32(integers.uint32(2 * rank + 1))
      }),
    )
  } else {
    write('ids.offsets', (offsets) =>
      write('ids.text', (text) => {
        offsets.uint64(0)
        ranks.forEachMember((rank) => {
          text.text(ids.idOf(rank))
          offsets.uint64(text.length)
        })
      }),
    )
  }
  const sides = graph.ids.sides.map(({ count, negative }, side) => {
    const first = ids.firstRank(side)
    const among = (length: number) => ranks.before(first + length) - ranks.before(first)
    return { count: among(count), negative: among(negative) }
  })
  return { kind: ids.kind, sides }
}

/** By the part's own ranks, which must be asked for in turn. */
function attributesOf({ store }: Part, ranks: VertexSet) {
  let [own, rank] = [-1, -1]
  function rankAt(wanted: number): number {
    for (; own < wanted; own++) for (rank++; !ranks.has(rank); ) rank++
    return rank
  }
  return store.attributes.map((each) => ({
    ...each,
    at: (index: number) => each.at(rankAt(index)),
  }))
}
