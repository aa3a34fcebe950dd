import type { Thread } from '@graphmill/runtime'
import { sharedBuffer } from '@graphmill/runtime/internal'
import { bytesOf, type Parts, pack, roomFor, type Transport } from './transport.js'

const NOTHING = new DataView(new ArrayBuffer(0))

/**
 * Each thread writes into an outbox of its own, and after a barrier its peers read from there. Two
 * outboxes take turns, so that it can write the next while they still read the last.
 */
export class ThreadTransport implements Transport {
  readonly worker: number
  readonly workers: number
  /** By turn, then by sender. Each starts with where each peer's bytes start, and the last ones end. */
  private readonly outboxes: DataView[][] = [[], []]
  private turn = 0

  constructor(private readonly thread: Thread) {
    this.worker = thread.index
    this.workers = thread.count
  }

  exchange(outgoing: Parts[]): DataView[] {
    const { worker, workers, thread } = this
    this.turn = 1 - this.turn
    let end = 8 * (workers + 1)
    const starts = [end]
    for (let peer = 0; peer < workers; peer++) {
      if (peer !== worker) end += bytesOf(outgoing[peer])
      starts.push(end)
    }
    const old = this.outboxes[this.turn][worker]
    const outbox = old?.byteLength >= end ? old : new DataView(sharedBuffer(roomFor(end)))
    for (let peer = 0; peer <= workers; peer++) outbox.setFloat64(8 * peer, starts[peer], true)
    for (let peer = 0; peer < workers; peer++)
      if (peer !== worker) pack(outgoing[peer], outbox, starts[peer])
    if (thread.max(Number(outbox !== old)) > 0)
      this.outboxes[this.turn] = thread.gather(outbox.buffer).map((buffer) => new DataView(buffer))
    return this.outboxes[this.turn].map((each, peer) => {
      if (peer === worker) return NOTHING
      const start = each.getFloat64(8 * worker, true)
      return new DataView(each.buffer, start, each.getFloat64(8 * worker + 8, true) - start)
    })
  }
}
