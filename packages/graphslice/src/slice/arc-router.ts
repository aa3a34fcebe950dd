// Carries arcs to the workers that are to have them, in batches of bounded size.

import { Growing } from './growing.js'
import type { WorkerEnv } from './worker-env.js'

const LEAST_BATCH_ARCS = 2 ** 17
const ARCS_PER_PEER = 2 ** 11

export interface Batches {
  /** The arcs that wait. */
  readonly size: number
  /** Collective. Returns whether all workers are done. */
  deliver(isDone: boolean): boolean
}

/** Delivers the batches if they are full, or if it is told to. */
export type Flush = (isForced?: boolean) => void

export const arcsPerWave = ({ network }: WorkerEnv) =>
  Math.max(LEAST_BATCH_ARCS, ARCS_PER_PEER * network.workers)

/** Sources and targets in turn, and a weight for each pair if there are weights. */
export type ArcSink = (ends: Uint32Array, weights: Float64Array) => void

/** Single arcs for each worker. */
export class ArcBatches implements Batches {
  size = 0
  private readonly ends: Growing<Uint32Array>[]
  private readonly weights: Growing<Float64Array>[]

  constructor(
    private readonly env: WorkerEnv,
    private readonly isWeighted: boolean,
    private readonly sink: ArcSink,
  ) {
    this.ends = env.network.each(() => new Growing<Uint32Array>(Uint32Array))
    this.weights = env.network.each(() => new Growing<Float64Array>(Float64Array))
  }

  add(worker: number, source: number, target: number, weight = 1): void {
    const ends = this.ends[worker]
    const { length } = ends
    if (length === ends.array.length) ends.reserve(2)
    ends.array[length] = source
    ends.array[length + 1] = target
    ends.length = length + 2
    if (this.isWeighted) this.weights[worker].push(weight)
    this.size++
  }

  deliver(isDone: boolean): boolean {
    const flag = Uint32Array.of(Number(isDone))
    const batches = this.env.network.exchange((peer) => [
      flag,
      this.ends[peer].take(),
      this.weights[peer].take(),
    ])
    this.size = 0
    for (const [, ends, weights] of batches) this.sink(ends, weights)
    return batches.every(([done]) => done[0] === 1)
  }
}

/**
 * Collective. `produce` fills the batches, and calls `flush` as it goes. Workers that are through
 * keep exchanging until all are. `total` is for progress: about how many arcs this worker will add.
 */
export function inWaves(
  env: WorkerEnv,
  batches: Batches,
  total: number | undefined,
  produce: (flush: Flush) => void,
): void {
  const limit = arcsPerWave(env)
  let arcs = 0
  function wave(isDone: boolean): boolean {
    arcs += batches.size
    const isLast = batches.deliver(isDone)
    env.checkMemory()
    if (total !== undefined) env.tick({ phase: 'slicing', done: Math.min(arcs, total), total })
    return isLast
  }
  produce((isForced) => (isForced || batches.size >= limit) && wave(false))
  while (!wave(true));
}
