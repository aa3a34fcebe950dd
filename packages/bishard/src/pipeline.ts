// BiShard's sweep. An interval reads its in-shard and its out-shard, and updates all its vertices at
// once. Its out-edges are then written to its out-shard, and to each in-shard where the interval
// before left off.
//
// Three intervals are in memory: while one is computed, the next is loaded and the last written.
// That must not hide an update from a later interval. So the blocks for the next two intervals are
// written at once, and the next one, which is already loaded, is also handed its block in memory.

import {
  type Block,
  type IntervalProgram,
  runTasks,
  Subgraph,
  type Sweep,
  type SweepContext,
  type Task,
  type Workload,
} from '@graphmill/out-of-core/internal/intervals'
import { outShardBlocks } from './out-shards.js'

export const SUBGRAPHS = 3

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
    let transfers = interleave(unwritten, next?.loads ?? [])
    current.work.compute((tasks) => {
      runTasks(thread, interleave(transfers, tasks))
      transfers = []
    })

    const { subgraph, work, outShard } = current
    const canWait = (block: Block) =>
      next !== undefined && block.to !== interval + 1 && block.to !== interval + 2
    const save = (block: Block) => () => work.save(block)
    const own = [work.saveVertices, ...outShard.map(save)]
    const urgent = subgraph.out.blocks.filter((block) => !canWait(block)).map(save)
    runTasks(thread, [...urgent, ...(next ? copiesFor(current, next) : own)])
    unwritten = next ? [...own, ...subgraph.out.blocks.filter(canWait).map(save)] : []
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
  const { graph, shards, io } = context
  const { needs, sides } = program
  const arena = context.workspace.part(interval % SUBGRAPHS, SUBGRAPHS)
  const subgraph = new Subgraph(context, interval, arena, false)
  if (subgraph.isOversized) return undefined
  const { in: inward, out } = subgraph
  for (const [side, isDescribed] of [
    [inward, true],
    [out, needs.wholeEdges],
  ] as const) {
    side.slots = arena.take(Uint32Array, side.edges)
    side.neighbours = arena.take(Uint32Array, isDescribed && needs.inNeighbours ? side.edges : 0)
    side.weights =
      isDescribed && needs.weights && graph.weights
        ? arena.take(Float64Array, side.edges)
        : undefined
  }
  out.bySlot = false
  const work = program.open(subgraph, arena)

  const outShard = outShardBlocks(shards, subgraph)
  const inLoads = (sides.in ? inward.blocks : []).map((block) => () => {
    const { slot } = block
    io.readEdges('byTarget', block, inward.slots, slot)
    if (needs.inNeighbours) io.readEdges('sources', block, inward.neighbours, slot)
    if (inward.weights) io.readEdges('weights', block, inward.weights, slot)
    work.loadIn(block)
  })
  const outLoads = (sides.out ? outShard : []).map((block) => () => {
    const edge = block.slot - inward.edges
    io.readEdges('outShardSlots', block, out.slots, edge)
    if (needs.wholeEdges) io.readEdges('outShardTargets', block, out.neighbours, edge)
    if (out.weights) io.readEdges('outShardWeights', block, out.weights, edge)
    work.loadOut(block)
  })
  const loads = [...subgraph.loadVertices(), work.loadVertices, ...inLoads, ...outLoads]
  return { subgraph, work, outShard, loads }
}

function copiesFor({ subgraph, work }: Opened, next: Opened): Task[] {
  const received = next.subgraph.in.blocks.filter((block) => block.from === subgraph.interval)
  return subgraph.out.blocks
    .filter((block) => block.to === next.subgraph.interval)
    .map((block, index) => () => work.copyTo(block, next.work, received[index]))
}

/** Spreads two lists evenly through each other, so that threads are busy with both at once. */
function interleave(a: Task[], b: Task[]): Task[] {
  const all: Task[] = []
  for (let i = 0, j = 0; i < a.length || j < b.length; )
    all.push(j === b.length || (i < a.length && i * b.length <= j * a.length) ? a[i++] : b[j++])
  return all
}
