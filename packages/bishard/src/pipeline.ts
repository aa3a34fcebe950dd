// BiShard's sweep. An interval reads its in-shard and its out-shard, and updates all its vertices at
// once. Its out-edges are then written to its out-shard, and to each in-shard where the interval
// before left off.
//
// Three intervals are in memory: while one is computed, the next is loaded and the last written.
// That must not hide an update from a later interval. So the blocks for the next two intervals are
// written at once, and the next one, which is already loaded, is also handed its block in memory.

import {
  type Block,
  type EdgeNeeds,
  type IntervalProgram,
  inBatches,
  runTasks,
  Subgraph,
  type Sweep,
  type SweepContext,
  type Task,
  tasksFor,
  type Workload,
} from '@graphmill/out-of-core/internal/intervals'
import type { Arena } from '@graphmill/runtime/internal'
import { outShardBlocks, outShardKey } from './out-shards.js'

export const SUBGRAPHS = 3
/** Enough to even out the threads' work. */
const BUNDLES_PER_THREAD = 6

interface Opened {
  subgraph: Subgraph
  work: Workload
  outShard: Block[]
  loads: Task[]
}

export const pipeline: Sweep = (context, program) => {
  const { thread, shards, io, workspace } = context
  let loaded: Opened | undefined
  let unwritten: Task[] = []
  for (let interval = 0; interval < shards.intervals; interval++) {
    if (!loaded && !program.isDue(interval)) continue
    const current = loaded ?? open(context, program, interval)
    if (!current) {
      const arena = workspace.borrow()
      const subgraph = new Subgraph(context, interval, arena, false)
      program.runInPieces(subgraph, arena)
      io.endStep(subgraph.blockCount)
      continue
    }
    if (!loaded) runTasks(thread, current.loads)

    // An interval that is not yet known to be due waits, so that none is ever loaded in vain.
    const hasNext = interval + 1 < shards.intervals && program.isDue(interval + 1)
    const next = hasNext ? open(context, program, interval + 1) : undefined
    let transfers = [...unwritten, ...(next?.loads ?? [])]
    current.work.compute((tasks) => {
      runTasks(thread, overlap(transfers, tasks, thread.count))
      transfers = []
    })

    const { subgraph, work, outShard } = current
    const canWait = (block: Block) =>
      next !== undefined && block.to !== interval + 1 && block.to !== interval + 2
    const save = (blocks: Block[]) => inBatches(blocks, work.save)
    const own = [work.saveVertices, ...save(outShard)]
    const urgent = save(subgraph.out.blocks.filter((block) => !canWait(block)))
    runTasks(thread, [...urgent, ...(next ? copiesFor(current, next) : own)])
    unwritten = next ? [...own, ...save(subgraph.out.blocks.filter(canWait))] : []
    loaded = next
    io.endStep(subgraph.blockCount)
  }
}

/** Collective. Undefined for an interval that does not fit. */
function open(
  context: SweepContext,
  program: IntervalProgram,
  interval: number,
): Opened | undefined {
  const arena = context.workspace.part(interval % SUBGRAPHS, SUBGRAPHS)
  const subgraph = new Subgraph(context, interval, arena, false)
  if (subgraph.isOversized) return undefined
  program.narrow?.(subgraph, arena)
  const outShard = outShardBlocks(context.shards, subgraph)
  subgraph.outShard = outShard
  const structure = program.needs ? readStructure(context, subgraph, program.needs, arena) : []
  const work = program.open(subgraph, arena)
  const loads = [
    work.loadVertices,
    ...structure,
    ...inBatches(subgraph.in.blocks, work.loadIn),
    ...inBatches(outShard, work.loadOut),
  ]
  return { subgraph, work, outShard, loads }
}

/** Both shards have their index on disk, so nothing is sorted or searched. */
function readStructure(
  { graph, shards, io }: SweepContext,
  subgraph: Subgraph,
  needs: EdgeNeeds,
  arena: Arena,
): Task[] {
  const { in: inward, out } = subgraph
  out.slots = arena.take(Uint32Array, out.edges)
  out.bySlot = false
  for (const side of [inward, out]) {
    side.neighbours = arena.take(Uint32Array, side.edges)
    if (needs.weights && graph.weights) side.weights = arena.take(Float64Array, side.edges)
  }
  const [key, first] = [outShardKey(subgraph), shards.outStarts[subgraph.interval]]
  const stretches = subgraph.outStretches()
  const readOut = (column: string, into: Uint32Array | Float64Array | undefined) =>
    tasksFor(
      stretches,
      into &&
        (({ start, count }) =>
          io.readEdges(column, { key, start: first + start, count }, into, start)),
    )
  const sources = tasksFor(inward.blocks, (block) =>
    io.readSources(block, inward.neighbours, block.slot, shards.firstVertices[block.from]),
  )
  const { weights } = inward
  return [
    ...subgraph.load(),
    ...inward.neighboursBy(sources, needs.inNeighbours),
    ...inBatches(
      inward.blocks,
      weights && (({ span }) => io.readEdges('weights', span, weights, span.slot)),
    ),
    ...readOut('outShardSlots', out.slots),
    ...out.neighboursBy(readOut('outShardTargets', out.neighbours), needs.outNeighbours),
    ...readOut('outShardWeights', out.weights),
  ]
}

function copiesFor({ subgraph, work }: Opened, next: Opened): Task[] {
  const received = new Map(next.subgraph.in.blocks.map((block) => [block.id, block]))
  return subgraph.out.blocks.flatMap((block) => {
    const nextBlock = received.get(block.id)
    return nextBlock ? [() => work.copyTo(block, next.work, nextBlock)] : []
  })
}

/**
 * Half the threads begin with transfers while the others compute. Each keeps to one kind of work, and
 * to neighbouring vertices, for a while: a transfer would flush the values that they share from its
 * cache. The last transfers go singly, to whichever thread is free.
 */
function overlap(transfers: Task[], computing: Task[], threads: number): Task[] {
  const early = Math.floor(transfers.length / 2)
  return [
    ...bundled(transfers.slice(0, early), Math.ceil(threads / 2)),
    ...bundled(computing, BUNDLES_PER_THREAD * threads),
    ...transfers.slice(early),
  ]
}

/** As at most so many tasks. */
function bundled(tasks: Task[], most: number): Task[] {
  const size = Math.ceil(tasks.length / most)
  return Array.from({ length: size && Math.ceil(tasks.length / size) }, (_, bundle) => () => {
    for (const task of tasks.slice(bundle * size, (bundle + 1) * size)) task()
  })
}
