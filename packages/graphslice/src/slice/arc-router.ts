// Carries arcs to the workers that are to have them, in batches of bounded size.

import { Growing } from './growing.js'
import type { WorkerEnv } from './worker-env.js'

const LEAST_BATCH_ARCS = 2 ** 17
const ARCS_PER_PEER = 2 ** 11

/** Sources and targets in turn, and a weight for each pair if there are weights. */
export type ArcSink = (isHub: boolean, ends: Uint32Array, weights: Float64Array) => void

/** Arcs for each worker: those of low-degree sources, and those of hubs. */
export class ArcBatches {
  size = 0
  private readonly ends: Growing<Uint32Array>[]
  private readonly weights: Growing<Float64Array>[]

  constructor(
    private readonly env: WorkerEnv,
    private readonly isWeighted: boolean,
    /** For progress: about how many arcs this worker will add in all. */
    readonly expected?: number,
  ) {
    const length = 2 * env.network.workers
    this.ends = Array.from({ length }, () => new Growing<Uint32Array>(Uint32Array))
    this.weights = Array.from({ length }, () => new Growing<Float64Array>(Float64Array))
  }

  add(worker: number, isHub: boolean, source: number, target: number, weight: number): void {
    const list = 2 * worker + (isHub ? 1 : 0)
    const ends = this.ends[list]
    const { length } = ends
    if (length === ends.array.length) ends.reserve(2)
    ends.array[length] = source
    ends.array[length + 1] = target
    ends.length = length + 2
    if (this.isWeighted) this.weights[list].push(weight)
    this.size++
  }

  /** A hub's arc goes to its target's worker, and any other to its source's. */
  route(isHub: boolean, source: number, target: number, weight: number): void {
    this.add(this.env.ownerOf(isHub ? target : source), isHub, source, target, weight)
  }

  /** Collective. Returns whether all workers are done. */
  deliver(isDone: boolean, sink: ArcSink): boolean {
    const { ends, weights } = this
    const flag = Uint32Array.of(Number(isDone))
    const batches = this.env.network.exchange((peer) => [
      flag,
      ends[2 * peer].take(),
      weights[2 * peer].take(),
      ends[2 * peer + 1].take(),
      weights[2 * peer + 1].take(),
    ])
    this.size = 0
    for (const [, lowEnds, lowWeights, hubEnds, hubWeights] of batches) {
      sink(false, lowEnds, lowWeights)
      sink(true, hubEnds, hubWeights)
    }
    return batches.every(([done]) => done[0] === 1)
  }
}

/**
 * Collective. `produce` fills the batches, and calls `flush` as it goes. Workers that are through
 * keep exchanging until all are. `afterWave` may make collective calls of its own.
 */
export function inWaves(
  env: WorkerEnv,
  batches: ArcBatches,
  sink: ArcSink,
  produce: (flush: () => void) => void,
  afterWave?: () => void,
): void {
  const limit = Math.max(LEAST_BATCH_ARCS, ARCS_PER_PEER * env.network.workers)
  const total = batches.expected
  let arcs = 0
  function wave(isDone: boolean): boolean {
    arcs += batches.size
    const isLast = batches.deliver(isDone, sink)
    afterWave?.()
    env.checkMemory()
    if (total !== undefined) env.tick({ phase: 'slicing', done: Math.min(arcs, total), total })
    return isLast
  }
  produce(() => batches.size >= limit && wave(false))
  while (!wave(true));
}
