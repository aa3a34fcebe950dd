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

function writeLists(part: Part, direction: EdgeDirection, write: Write): Lists {
  const { thread, store, members, keepsWeight } = part
  const scanner = newScanner(store, direction, true)
  const keptTargets = new Uint32Array(2 * STRETCH_ARCS)
  const keptWeights = new Float64Array(store.graph.weights ? keptTargets.length : 0)
  const range = { min: Infinity, max: -Infinity, bytes: 1 }
  const histogram = new Array<number>(33).fill(0)
  let [owner, held, arcs, selfLoops, max, visited] = [0, 0, 0, 0, 0, 0]

  function fill(offsets: ColumnWriter, targets: ColumnWriter, weights?: ColumnWriter): void {
    function flush(): void {
      targets.append(keptTargets.subarray(0, held))
      weights?.append(keptWeights.subarray(0, held))
      for (let i = 0; weights && i < held; i++) {
        range.min = Math.min(range.min, keptWeights[i])
        range.max = Math.max(range.max, keptWeights[i])
        if (range.bytes < 8) range.bytes = Math.max(range.bytes, weightBytes(keptWeights[i]))
      }
      arcs += held
      held = 0
      thread.throwIfStopped()
    }
    const stretch: StretchVisitor = (others, from, to, values) => {
      let count = held
      for (let i = from; i < to; i++) {
        const other = others[i]
        if (!members.has(other) || (keepsWeight && !keepsWeight(values ? values[i] : 1))) continue
        if (values) keptWeights[count] = values[i]
        keptTargets[count++] = members.before(other)
        if (other === owner) selfLoops++
      }
      held = count
      if (held >= STRETCH_ARCS) flush()
    }
    members.forEachMember((vertex) => {
      const start = arcs + held
      offsets.uint64(start)
      owner = vertex
      scanner.scan(vertex, stretch)
      const degree = arcs + held - start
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
  return { arcs, selfLoops, weights: range, degrees }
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
