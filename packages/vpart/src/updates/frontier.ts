// `bfs` in synchronous rounds, where every message is the number of the round. A destination value
// is then one bit, so each thread's buffer can be a bitmap of the partition, which stays in cache.
// Whoever updates a block of destinations empties that range of all the bitmaps.

import { mostHops, portableBfs } from '@graphmill/algorithms/internal'
import type { Job } from '@graphmill/engine'
import { contextOf, Rules } from '@graphmill/engine/internal'
import { fillShared, inSteps, specialise } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { type RouteContext, type Sizes, takeEach, takeOwn } from '../run/context.js'
import { type EdgeBuffer, type Piece, SOURCES_PER_STEP } from '../run/source-stream.js'
import type { Updates } from './updates.js'

export const frontierRules = (job: Job, graph: GraphInfo) =>
  new Rules({
    ...portableBfs(contextOf(job, graph) as never),
    asynchronous: false,
    rounds: job.parameters.maxDistance === undefined ? undefined : mostHops(job.parameters),
  })

/** Copied by `specialise`. */
function markLoop(arrays: EdgeBuffer & { bits: Int32Array }) {
  return (from: number, to: number) => {
    const { starts, ends, targets, bits } = arrays
    for (let i = from; i < to; i++) {
      for (let edge = starts[i], end = ends[i]; edge < end; edge++) {
        const target = targets[edge] | 0
        bits[target >> 5] |= 1 << target
      }
    }
  }
}

const wordsFor = ({ geometry, tuning }: Sizes) =>
  (geometry.blocksPerPartition * tuning.blockVertices) / 32

export class Frontier implements Updates {
  static bytesFor(sizes: Sizes): number {
    const threadBytes = 4 * wordsFor(sizes) + 8 * sizes.tuning.blockVertices
    return sizes.geometry.blocksPerPartition + sizes.threads * threadBytes
  }

  /** By thread. */
  private readonly bitmaps: Int32Array[]
  private readonly touched: Uint8Array
  private readonly mail: Float64Array
  private readonly mark: ReturnType<typeof inSteps>
  private readonly blockWords: number

  constructor(
    private readonly context: RouteContext,
    edges: EdgeBuffer,
  ) {
    const { thread, workspace, geometry, tuning } = context
    this.bitmaps = takeEach(context, Int32Array, wordsFor(context))
    this.touched = workspace.take(Uint8Array, geometry.blocksPerPartition)
    this.mail = fillShared(takeOwn(context, Float64Array, tuning.blockVertices), Number.NaN)
    this.blockWords = tuning.blockVertices / 32
    const bits = fillShared(this.bitmaps[thread.index], 0)
    this.mark = inSteps(SOURCES_PER_STEP, specialise(markLoop)({ ...edges, bits }))
  }

  begin(): void {}

  push({ from, to }: Piece): void {
    this.mark(from, to)
  }

  end(): void {
    const { thread } = this.context
    const { touched, blockWords } = this
    thread.barrier()
    for (let [block, end] = thread.share(touched.length); block < end; block++) {
      let any = 0
      for (const bits of this.bitmaps)
        for (
          let word = block * blockWords, last = word + blockWords;
          word < last && any === 0;
          word++
        )
          any = bits[word]
      touched[block] = any === 0 ? 0 : 1
    }
    thread.barrier()
  }

  hasMail(block: number): boolean {
    return this.touched[block] === 1
  }

  mailOf(block: number): Float64Array {
    const { mail, blockWords } = this
    const { round } = this.context.rules.run
    for (const bits of this.bitmaps) {
      for (let word = 0, at = block * blockWords; word < blockWords; word++, at++) {
        for (let set = bits[at]; set !== 0; set &= set - 1)
          mail[32 * word + 31 - Math.clz32(set & -set)] = round
        bits[at] = 0
      }
    }
    return mail
  }
}
