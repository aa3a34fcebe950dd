// Collaborative filtering by alternating least squares, with the ratings and the factors on disk. Each
// vertex gets its ratings in the order of its list, as in memory, so the blocks change no result.

import {
  type AlgorithmParameters,
  equationLength,
  FactorSolver,
  factorNames,
  type RatingScale,
} from '@graphmill/algorithms/internal'
import { KIB } from '@graphmill/runtime/internal'
import { ListScanner } from '@graphmill/shard-format/internal'
import { chunkSizeOf } from '../chunks.js'
import type { Kernel, KernelContext, KernelJob } from '../kernel.js'
import { ITEMS, ModelFile, rowLength, USERS } from './model-file.js'
import { Ratings } from './ratings.js'

/** The most that the equations of a chunk take. */
const CHUNK_BYTES = 512 * KIB
/** A cap is refused if the larger side's factors are more than so many times the room. */
const MOST_ROOMFULS = 16

const parametersOf = ({ job }: KernelJob) => job.parameters as AlgorithmParameters['cf']
const sizeOf = (job: KernelJob) =>
  chunkSizeOf(job, Math.floor(CHUNK_BYTES / 8 / equationLength(parametersOf(job).factors)))

function demandOf(job: KernelJob) {
  const { vertices, ids } = job.graph
  const { factors } = parametersOf(job)
  const size = sizeOf(job)
  const rowBytes = 8 * rowLength(factors)
  const sideBytes = rowBytes * Math.max(...ids.sides.map(({ count }) => count))
  // A quarter of the room is sure to be left for equations.
  const leastRoomBytes = Math.max(4 * CHUNK_BYTES, sideBytes / MOST_ROOMFULS)
  return {
    sharedBytes: vertices / 4 + 4 * size.chunks,
    threadBytes: 2 * ListScanner.BYTES + rowBytes * size.vertices,
    leastRoomBytes,
    // A block is sure of a quarter of it too.
    mostRoomBytes: Math.max(leastRoomBytes, (job.partitions > 1 ? 2 : 1) * sideBytes),
    scratchBytes: 2 * rowBytes * vertices,
    columns: factors + 1,
  }
}

function run(context: KernelContext) {
  const { thread, job, checkpoints } = context
  const parameters = parametersOf(context)
  const { factors, iterations, seed } = parameters
  const size = sizeOf(context)
  const model = new ModelFile(context, factors, size.vertices)
  const ratings = new Ratings(context, model, parameters, size)
  function start(): RatingScale {
    model.initialise(seed)
    const { mean } = ratings.meanOf(false, (rating) => rating)
    const variance = ratings.meanOf(false, (rating) => (rating - mean) ** 2).mean
    return { mean, spread: Math.sqrt(variance) || 1 }
  }

  let saved: RatingScale | undefined
  const resumption = checkpoints?.resumeOnLeader(thread, (reader) => {
    saved = reader.json()
    model.restore(reader)
  })
  let round = resumption?.resumedFrom ?? 0
  thread.progress(job.algorithm, round, iterations)
  const scale = thread.broadcast(() => saved) ?? start()
  const solver = new FactorSolver(parameters, scale)
  while (round < iterations) {
    for (const side of [USERS, ITEMS])
      ratings.fit(side, solver, (share) =>
        thread.progress(job.algorithm, round + (side + share) / 2, iterations),
      )
    if (++round === iterations || !checkpoints?.isDue(round)) continue
    checkpoints.saveOnLeader(thread, round, (writer) => {
      writer.json(scale)
      model.save(writer)
    })
  }

  const [trained, held] = [false, true].map((isHeld) =>
    ratings.meanOf(
      isHeld,
      (rating, own, block, other) => (solver.predict(model.piece, own, block, other) - rating) ** 2,
    ),
  )
  model.writeResult(solver)
  return {
    columns: factorNames(factors).map((name, index) => ({
      name: index === 0 ? 'value' : name,
      kind: 'real' as const,
    })),
    iterations,
    summary: {
      mean: scale.mean,
      trainRmse: Math.sqrt(trained.mean),
      ...(held.count > 0 && { holdoutRmse: Math.sqrt(held.mean) }),
    },
    partitions: ratings.blocks,
    ...resumption,
  }
}

export const cf: Kernel = { demandOf, run }
