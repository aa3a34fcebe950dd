// PSW's sweep. An interval reads its memory shard and a window on each other shard, which makes P
// reads. It writes the changed blocks back in place, so later intervals read what it wrote.

import {
  type Block,
  type EdgeNeeds,
  inBatches,
  lowerBound,
  runTasks,
  Subgraph,
  type Sweep,
  type SweepContext,
  type Task,
  tasksFor,
} from '@graphmill/out-of-core/internal/intervals'
import type { Arena } from '@graphmill/runtime/internal'
import { criticalVertices } from './critical-vertices.js'

export const slideWindows: Sweep = (context, program) => {
  const { thread, shards, io } = context
  for (let interval = 0; interval < shards.intervals; interval++) {
    if (!program.isDue(interval)) continue
    const arena = context.workspace.borrow()
    const subgraph = new Subgraph(context, interval, arena, true)
    if (subgraph.isOversized) program.runInPieces(subgraph, arena)
    else {
      program.narrow?.(subgraph, arena)
      const { needs } = program
      const structure = needs ? readStructure(context, subgraph, needs, arena) : []
      const indexTasks = needs && indexOutEdges(subgraph, arena)
      const critical = program.isOrdered
        ? criticalVertices(thread, subgraph, subgraph.innerBlocks, arena)
        : undefined
      const work = program.open(subgraph, arena)
      const memoryShard = inBatches(subgraph.in.blocks, work.loadIn)
      const windows = inBatches(subgraph.out.blocks, work.loadOut)
      runTasks(thread, [work.loadVertices, ...structure, ...memoryShard, ...windows])
      if (indexTasks) runTasks(thread, [...indexTasks, ...(critical?.tasks ?? [])])
      work.compute((tasks) => runTasks(thread, tasks), critical?.flags)
      const saves = inBatches([...subgraph.in.blocks, ...subgraph.out.blocks], work.save)
      runTasks(thread, [work.saveVertices, ...saves])
    }
    io.endStep(subgraph.blockCount)
  }
}

/** The sweep itself needs the out-edges' sources, and both ends of the edges within the interval. */
function readStructure(
  { graph, io, shards }: SweepContext,
  subgraph: Subgraph,
  needs: EdgeNeeds,
  arena: Arena,
): Task[] {
  const { firstVertices } = shards
  const sources = arena.take(Uint32Array, subgraph.slots)
  const targets = arena.take(Uint32Array, subgraph.slots)
  const weights =
    needs.weights && graph.weights ? arena.take(Float64Array, subgraph.slots) : undefined
  Object.assign(subgraph.in, { neighbours: sources, weights })
  Object.assign(subgraph.out, { neighbours: targets, weights })
  const readSources = (block: Block) =>
    io.readSources(block, sources, block.slot, firstVertices[block.from])
  const readTargets = (block: Block) =>
    io.readEdges('targets', block, targets, block.slot, firstVertices[block.to])
  const outerBlocks = subgraph.in.blocks.filter(({ from }) => from !== subgraph.interval)
  return [
    ...subgraph.load(),
    ...tasksFor(subgraph.sendingBlocks, readSources),
    ...tasksFor(subgraph.innerBlocks, readTargets),
    ...subgraph.in.neighboursBy(tasksFor(outerBlocks, readSources), needs.inNeighbours),
    ...subgraph.out.neighboursBy(tasksFor(subgraph.out.blocks, readTargets), needs.outNeighbours),
    ...inBatches(
      [...subgraph.in.blocks, ...subgraph.out.blocks],
      weights && (({ span }) => io.readEdges('weights', span, weights, span.slot)),
    ),
  ]
}

/** Gathers each vertex's out-edges from the windows, which are sorted by source. */
function indexOutEdges(subgraph: Subgraph, arena: Arena): Task[] {
  const { first } = subgraph
  const sources = subgraph.in.neighbours
  const slots = arena.take(Uint32Array, subgraph.out.edges)
  const next = arena.take(Uint32Array, subgraph.vertices)
  subgraph.out.slots = slots
  const blocks = subgraph.sendingBlocks.sort((a, b) => a.start - b.start)
  return subgraph.eachChunk((from, to) => {
    next.set(subgraph.out.offsets.subarray(from, to), from)
    for (const block of blocks) {
      const end = block.slot + block.count
      if (sources[end - 1] < first + from || sources[block.slot] >= first + to) continue
      for (
        let slot = lowerBound(sources, block.slot, end, first + from);
        slot < end && sources[slot] < first + to;
        slot++
      )
        slots[next[sources[slot] - first]++] = slot
    }
  })
}
