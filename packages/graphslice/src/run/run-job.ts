// A job on one worker, from its first superstep or a checkpoint to the result on the root.

import { type Summary, scanResult } from '@graphmill/engine/internal'
import {
  type Checkpoint,
  type CheckpointLocation,
  Checkpoints,
} from '@graphmill/engine/internal/checkpoints'
import { File, type Message } from '@graphmill/runtime/internal'
import { sortedOrder } from '../slice/growing.js'
import { edgeCount } from '../slice/slice.js'
import type { Network } from '../transport/network.js'
import type { FurtherColumn, RunContext, Stepper } from './stepper.js'

/** The root holds so many results at a time. */
const WINDOW_RANKS = 2 ** 18
const MOST_COUNTING_PASSES = 16

export type JobOutcome = Stepper['presentation'] & {
  iterations: number
  summary: Summary
  /** One more than the highest rank. */
  rows: number
  /** Of the first column, and then the columns that follow it in the result's file. */
  name: string
  further: Omit<FurtherColumn, 'values'>[]
  hasGaps: boolean
  warnings: Message[]
  resumedFrom: number
  statistics: Record<string, unknown>
}

export interface JobPlaces {
  phase: string
  checkpoints?: CheckpointLocation
  /** On the root's host. */
  resultPath: string
}

/** Collective. Only the root's outcome has the summary. */
export function runJob(context: RunContext, stepper: Stepper, places: JobPlaces): JobOutcome {
  const { env, graph, traffic } = context
  const { network } = env
  const checkpoints = places.checkpoints && new Checkpoints(places.checkpoints)
  const resumed = checkpoints && resume(network, checkpoints, stepper)
  for (let isOver = resumed ? false : stepper.start(); !isOver; ) {
    const [done, total] = stepper.progress
    env.tick({ phase: places.phase, done, total })
    isOver = stepper.step(checkpoints?.isDue(stepper.round + 1) ?? false)
    if (isOver || !checkpoints?.isDue(stepper.round)) continue
    if (network.isRoot) checkpoints.begin(stepper.round)
    network.sum(0)
    checkpoints.writePart(stepper.round, network.worker, (writer) => stepper.save(writer))
    network.sum(0)
    if (network.isRoot) checkpoints.commit(stepper.round, network.workers)
  }

  const { name = 'value', values, further = [], warnings } = stepper.finish()
  const { ranks, fanOffsets } = stepper.slice
  const end = ranks.reduce((highest, rank) => Math.max(highest, rank + 1), graph.vertices)
  const hubs = ranks.reduce(
    (count, _, index) => count + Number(fanOffsets[index] < fanOffsets[index + 1]),
    0,
  )
  const all = network.share({
    end,
    vertices: ranks.length,
    edges: edgeCount(stepper.slice),
    hubs,
    ...traffic,
  })
  const sum = (name: keyof (typeof all)[number]) =>
    all.reduce((total, each) => total + each[name], 0)
  const rows = Math.max(...all.map((each) => each.end))
  const file = network.isRoot ? File.open(places.resultPath, 'create') : undefined
  try {
    collect(network, ranks, [values, ...further.map((each) => each.values)], rows, file)
    const counters = new Uint32Array(
      file ? Math.min(rows, Math.max(WINDOW_RANKS, Math.ceil(rows / MOST_COUNTING_PASSES))) : 0,
    )
    return {
      ...stepper.presentation,
      iterations: stepper.round,
      summary: file
        ? stepper.summarise(rows, (visit) => scanResult(file, rows, visit), counters)
        : {},
      rows,
      name,
      further: further.map(({ name, kind }) => ({ name, kind })),
      hasGaps: sum('vertices') < rows,
      warnings: [...(checkpoints?.notes(resumed) ?? []), ...warnings],
      resumedFrom: resumed?.round ?? 0,
      statistics: {
        ...(sum('vertices') < rows && { vertices: sum('vertices') }),
        workers: network.workers,
        ...(context.threshold < Infinity && { degreeThreshold: context.threshold }),
        hubs: sum('hubs'),
        ...stepper.statistics,
        workerEdges: all.map(({ edges }) => edges),
        network: { bytesSent: sum('bytesSent'), messages: sum('messages') },
      },
    }
  } finally {
    file?.close()
  }
}

/** Collective. The newest checkpoint of which every worker's part is sound. */
function resume(
  network: Network,
  checkpoints: Checkpoints,
  stepper: Stepper,
): Checkpoint | undefined {
  return checkpoints.site.candidates.find((checkpoint) => {
    const isRestored = checkpoints.readPart(checkpoint, network.worker, (reader) => {
      if (!network.all(true)) return false
      stepper.restore(reader)
      return true
    })
    return isRestored ?? network.all(false)
  })
}

/** Collective. Writes each column in order of the ranks, with NaN where there is no vertex. */
function collect(
  network: Network,
  ranks: Uint32Array,
  columns: ArrayLike<number>[],
  rows: number,
  file: File | undefined,
): void {
  const order = sortedOrder(ranks)
  const window = new Float64Array(file ? Math.min(rows, WINDOW_RANKS) : 0)
  for (let low = 0, from = 0; low < rows; low += WINDOW_RANKS) {
    let to = from
    while (to < order.length && ranks[order[to]] < low + WINDOW_RANKS) to++
    for (const [column, values] of columns.entries()) {
      const batches = network.exchange((peer) => {
        const part = order.subarray(from, peer === 0 ? to : from)
        return [
          part.map((index) => ranks[index] - low),
          new Float64Array(part.length).map((_, i) => values[part[i]]),
        ]
      })
      window.fill(Number.NaN)
      for (const [places, results] of batches)
        for (let i = 0; i < places.length; i++) window[places[i]] = results[i]
      file?.write(window.subarray(0, rows - low), 8 * (column * rows + low))
    }
    from = to
  }
}
