// From edges in any order to a store's files, in bounded memory: spool, number, sort, seal.

import { join } from 'node:path'
import { ResourceError, type Thread } from '@graphmill/runtime'
import { Arena, formatCount, type Heap } from '@graphmill/runtime/internal'
import { sealFile } from '../files/checked-file.js'
import type { HeldColumns } from '../files/held-columns.js'
import type { EdgeDirection, GraphInfo } from '../schema/graph-info.js'
import { MAX_EDGES } from '../schema/limits.js'
import { expectedFiles, type StoreContents } from '../schema/manifest.js'
import { type ArcSource, type DuplicateRule, strideOf } from './arcs.js'
import { type ColumnRoom, Columns } from './columns.js'
import { type CsrSummary, writeSorted } from './csr-writer.js'
import { mentionsOf, numberDirectly, type PlainIds, suitsTable } from './direct-numbering.js'
import { type Block, EdgeSink, type GraphSink, type SinkContents } from './edge-sink.js'
import { BUILD_LOOPS } from './loops.js'
import { MemoryPool, type PoolMemory } from './memory-pool.js'
import { numberByMerging } from './merged-numbering.js'
import {
  type Numbering,
  type NumberingContext,
  readBlock,
  recordCount,
  type Undeclared,
} from './numbering.js'
import { Spill } from './spill.js'
import type { BuildOrder } from './vertex-order.js'

/** All the memory that a build may use; see `claimBuildMemory`. */
export interface BuildMemory {
  workspace: Heap
  pool?: PoolMemory
  /** If the store's files fit this, they stay in memory. */
  columnRoom?: ColumnRoom
}

/** Where a store is built. */
export interface BuildLocation extends BuildMemory {
  /** A draft's data folder. */
  folder: string
  scratch: string
}

export interface BuildOptions {
  directed: boolean
  weighted: boolean
  bipartite: boolean
  duplicates: DuplicateRule
  order: BuildOrder
  /** Keep the ids as text, even if all are integers. */
  textIds?: boolean
}

export interface BuildResult extends StoreContents {
  /** If the files are in memory. The folder is then empty. */
  held?: HeldColumns
  /** Edges that were merged into an earlier one. */
  repeats: number
  undeclared: Undeclared
  /** One id of each spelling, where any id was not a small integer. */
  idExamples: SinkContents['examples']
}

/**
 * Collective. Each thread's `fill` adds its part of the graph to its sink. If it returns false,
 * on every thread, nothing is built.
 */
export function buildStore(
  thread: Thread,
  site: BuildLocation,
  options: BuildOptions,
  fill: (sink: GraphSink) => boolean,
): BuildResult | undefined {
  const { folder, scratch } = site
  const { directed, bipartite, duplicates } = options
  const weighted = options.weighted || duplicates === 'sum'
  const stride = strideOf(weighted)
  const loops = BUILD_LOOPS.on(site.workspace)
  const workspace = new Arena(site.workspace.buffer)
  const ownMemory = () => workspace.part(thread.index, thread.count)
  const common = { thread, scratch, loops, workspace, pool: site.pool && new MemoryPool(site.pool) }

  const built = Spill.with(common, 'spool', (spool) => {
    const sink = new EdgeSink(loops, spool, ownMemory(), { weighted, bipartite })
    if (!fill(sink)) return undefined
    const { blocks, idExamples, bounds, number } = collectIds(thread, workspace, sink, options)
    const mentions = recordCount(blocks)
    if (mentions > MAX_EDGES) {
      throw new ResourceError(`A graph can have at most ${formatCount(MAX_EDGES)} edges.`)
    }
    const arcs = mentions * (directed ? 1 : 2)
    const allBounds = { ...bounds, arcs, directed, weighted }
    const columns = new Columns(thread, folder, allBounds, site.columnRoom)
    const { blockRecords } = sink
    const context = { ...options, ...common, columns, spool, stride, blockRecords }
    const { undeclared, ...numbered } = number(context)

    const write = (direction: EdgeDirection) =>
      writeDirection(context, blocks, { ...options, direction, vertices: numbered.vertices })
    const out = write('out')
    const edges = directed ? out.arcs : (out.arcs + out.selfLoops) / 2
    const graph: GraphInfo = {
      ...numbered,
      edges,
      selfLoops: out.selfLoops,
      directed,
      weights: weighted ? out.weights : undefined,
      degrees: { out: out.degrees, in: (directed ? write('in') : out).degrees },
    }
    const held = columns.heldFiles(graph)
    return { graph, held, repeats: mentions - edges, undeclared, idExamples }
  })
  if (!built) return undefined

  const files: StoreContents['files'] = {}
  const names = built.held ? [] : [...expectedFiles(built.graph).keys()]
  for (const [index, name] of names.entries()) {
    thread.beginStep('checksumming', index, names.length)
    files[name] = sealFile(thread, join(folder, name), ownMemory())
  }
  return { ...built, files }
}

interface CollectedIds {
  blocks: Block[]
  idExamples: SinkContents['examples']
  bounds: { vertices: number; textBytes?: number }
  /** Collective. */
  number(context: NumberingContext): Numbering
}

/** Collective. Closes the sinks, and chooses how their ids will be numbered. */
function collectIds(
  thread: Thread,
  workspace: Arena,
  sink: EdgeSink,
  { textIds = false }: BuildOptions,
): CollectedIds {
  const parts = thread.gather(sink.flush())
  const slotsOf = (side: number) => Math.max(...parts.map((part) => part.largest[side])) + 1
  const plain: PlainIds = {
    edges: parts.flatMap((part) => part.edges),
    vertices: parts.flatMap((part) => part.vertices),
    slots: [slotsOf(0), slotsOf(1)],
  }
  const arePlain = !textIds && !parts.some((part) => part.hasNamed)
  if (arePlain && suitsTable(thread.count, workspace, plain)) {
    return {
      blocks: plain.edges,
      idExamples: {},
      bounds: { vertices: Math.min(plain.slots[0] + plain.slots[1], mentionsOf(plain)) },
      number: (context) => numberDirectly(context, plain),
    }
  }

  thread.forEachChunk(plain.edges.length, (next) => {
    thread.progress('collecting ids', next, plain.edges.length)
    sink.internEdges(plain.edges[next])
  })
  thread.forEachChunk(plain.vertices.length, (next) => sink.internVertices(plain.vertices[next]))
  const finished = thread.gather(sink.finishNamed())
  const batches = finished.flatMap((part) => part.named)
  const idExamples = Object.assign({}, ...finished.map((part) => part.examples).reverse())
  const integers = !(textIds || 'text' in idExamples || 'odd' in idExamples)
  const total = (field: 'count' | 'keyBytes') =>
    batches.reduce((sum, { ids }) => sum + ids[field], 0)
  return {
    blocks: batches.flatMap((batch) => batch.blocks),
    idExamples,
    bounds: { vertices: total('count'), textBytes: integers ? undefined : total('keyBytes') },
    number: (context) => numberByMerging(context, batches, integers),
  }
}

function writeDirection(
  context: NumberingContext,
  blocks: Block[],
  options: BuildOptions & { direction: EdgeDirection; vertices: number },
): CsrSummary {
  const { thread, spool, stride, blockRecords, workspace } = context
  const { directed, direction, vertices, duplicates } = options
  const arena = workspace.part(thread.index, thread.count)
  const buffer = arena.take(Uint32Array, blockRecords * stride)
  const edges = directed ? `${direction}-edges` : 'edges'
  const arcs: ArcSource = {
    count: recordCount(blocks) * (directed ? 1 : 2),
    ways: !directed ? 'both' : direction === 'out' ? 'forward' : 'backward',
    scan: (kind, consume) =>
      thread.forEachChunk(blocks.length, (next) => {
        const block = blocks[next]
        thread.progress(`grouping ${edges}`, next, blocks.length)
        if (kind === 'sample')
          return consume(spool.peek(buffer.subarray(0, block.count * stride), block))
        const records = readBlock(spool, block, stride, buffer)
        if (arcs.ways !== 'forward') spool.release(block, records.byteLength)
        consume(records)
      }),
  }
  return writeSorted(context, arcs, { direction, vertices, duplicates, arena, edges })
}
