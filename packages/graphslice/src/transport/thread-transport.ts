import type { Thread } from '@graphmill/runtime'
import { sharedBuffer } from '@graphmill/runtime/internal'
import { bytesOf, type Parts, pack, roomFor, type Transport } from './transport.js'

/**
 * Each thread writes into an outbox of its own, and after a barrier its peers read from there. Two
 * outboxes take turns, so that it can write the next while they still read the last.
 */
export class ThreadTransport implements Transport {
  readonly worker: number
  readonly workers: number
  /** By turn, then by sender. Each starts with where each peer's bytes start, and the last ones end. */
  private readonly outboxes: SharedArrayBuffer[][] = [[], []]
  private turn = 0

  constructor(private readonly thread: Thread) {
    this.worker = thread.index
    this.workers = thread.count
  }

  exchange(outgoing: Parts[]): DataView[] {
    const { worker, workers, thread } = this
    this.turn = 1 - this.turn
    const starts = [8 * (workers + 1)]
    for (const [peer, parts] of outgoing.entries())
      starts.push(starts[peer] + (peer === worker ? 0 : bytesOf(parts)))
    const old = this.outboxes[this.turn][worker]
    const outbox = old?.byteLength >= starts[workers] ? old : sharedBuffer(roomFor(starts[workers]))
    new Float64Array(outbox, 0, workers + 1).set(starts)
    for (const [peer, parts] of outgoing.entries())
      if (peer !== worker) pack(parts, outbox, starts[peer])
    if (thread.max(Number(outbox !== old)) > 0) this.outboxes[this.turn] = thread.gather(outbox)
    return this.outboxes[this.turn].map((buffer) => {
      const range = new Float64Array(buffer, 8 * worker, 2)
      return new DataView(buffer, range[0], range[1] - range[0])
    })
  }
}
