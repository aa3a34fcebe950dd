import { GIB, KIB, noticeSignals, sharedBuffer } from '@graphmill/runtime/internal'
import { bytesOf, type Parts, pack, roomFor, type Transport } from '../transport/transport.js'
import type { Mpi, Request } from './library.js'

/** A peer's first message has the length and up to so many bytes, which is all of a sparse superstep. */
const FIRST_BYTES = 4 * KIB
/** MPI's counts are signed 32-bit numbers, so longer exchanges go in pieces. */
const PIECE_BYTES = GIB
/** A wait spins, then naps for a part of what it has lasted: ranks may share cores, or be idle for long. */
const [SPIN_MS, NAP_SHARE, LONGEST_NAP_MS, NAP_IN_TRANSFER_MS] = [0.1, 0.05, 20, 0.02]

type Way = 'send' | 'receive'

const sleeper = new Int32Array(new SharedArrayBuffer(4))

/** Only point-to-point calls. Buffers are shared ones, which the collector never moves. */
export class MpiTransport implements Transport {
  readonly worker: number
  readonly workers: number
  private readonly firsts: SharedArrayBuffer
  private readonly spareRequests: Request[] = []
  private outbox = sharedBuffer(0)
  private inboxes: SharedArrayBuffer[]

  constructor(
    private readonly mpi: Mpi,
    private readonly pieceBytes = PIECE_BYTES,
  ) {
    this.worker = mpi.mpiRank
    this.workers = mpi.size
    this.firsts = sharedBuffer(mpi.size * FIRST_BYTES)
    this.inboxes = Array.from({ length: mpi.size }, () => this.outbox)
  }

  exchange(outgoing: Parts[]): DataView[] {
    const { worker, workers, firsts } = this
    // Each starts with its right-hand neighbour, so that no rank gets all the first messages.
    const peers = Array.from({ length: workers - 1 }, (_, step) => (worker + step + 1) % workers)
    const lengths = outgoing.map((parts) => 8 + bytesOf(parts))
    const total = lengths.reduce((sum, length) => sum + length)
    if (this.outbox.byteLength < total) this.outbox = sharedBuffer(roomFor(total))

    let awaited = peers.map((peer) => ({
      peer,
      request: this.post('receive', peer, this.firstOf(peer)),
    }))
    let transfers: Request[] = []
    let at = 0
    for (const peer of peers) {
      new Float64Array(this.outbox, at, 1)[0] = lengths[peer]
      pack(outgoing[peer], new DataView(this.outbox), at + 8)
      const first = new Uint8Array(this.outbox, at, Math.min(FIRST_BYTES, lengths[peer]))
      transfers.push(this.post('send', peer, first))
      transfers.push(...this.postRest('send', peer, new DataView(this.outbox, at, lengths[peer])))
      at += lengths[peer]
    }

    const incoming: DataView[] = outgoing.map(() => new DataView(firsts, 0, 0))
    for (const start = performance.now(); ; ) {
      awaited = awaited.filter(({ peer, request }) => {
        if (!this.isDone(request)) return true
        incoming[peer] = this.receiveRest(peer, transfers)
        return false
      })
      transfers = transfers.filter((request) => !this.isDone(request))
      if (awaited.length + transfers.length === 0) return incoming
      noticeSignals()
      const waited = performance.now() - start
      // The library moves data only while it is called.
      const nap =
        awaited.length < peers.length && transfers.length > 0
          ? NAP_IN_TRANSFER_MS
          : NAP_SHARE * waited
      if (waited > SPIN_MS) Atomics.wait(sleeper, 0, 0, Math.min(LONGEST_NAP_MS, nap))
    }
  }

  /** Lets go of buffers that a large exchange left behind. */
  shrink(): void {
    this.outbox = sharedBuffer(0)
    this.inboxes.fill(this.outbox)
  }

  private firstOf(peer: number): Uint8Array {
    return new Uint8Array(this.firsts, peer * FIRST_BYTES, FIRST_BYTES)
  }

  private receiveRest(peer: number, transfers: Request[]): DataView {
    const first = new Float64Array(this.firsts, peer * FIRST_BYTES, FIRST_BYTES / 8)
    const length = first[0]
    if (length <= FIRST_BYTES) return new DataView(this.firsts, first.byteOffset + 8, length - 8)
    if (this.inboxes[peer].byteLength < length) this.inboxes[peer] = sharedBuffer(roomFor(length))
    const inbox = this.inboxes[peer]
    new Uint8Array(inbox, 0, FIRST_BYTES).set(this.firstOf(peer))
    transfers.push(...this.postRest('receive', peer, new DataView(inbox, 0, length)))
    return new DataView(inbox, 8, length - 8)
  }

  /** Messages between two ranks arrive in the order in which they were sent. */
  private postRest(way: Way, peer: number, { buffer, byteOffset, byteLength }: DataView) {
    const requests: Request[] = []
    for (let done = FIRST_BYTES; done < byteLength; done += this.pieceBytes) {
      const length = Math.min(this.pieceBytes, byteLength - done)
      requests.push(this.post(way, peer, new Uint8Array(buffer, byteOffset + done, length)))
    }
    return requests
  }

  private post(way: Way, peer: number, bytes: Uint8Array): Request {
    const request = this.spareRequests.pop() ?? new Uint8Array(sharedBuffer(8))
    this.mpi[way](bytes, peer, request)
    return request
  }

  private isDone(request: Request): boolean {
    const isDone = this.mpi.isDone(request)
    if (isDone) this.spareRequests.push(request)
    return isDone
  }
}
