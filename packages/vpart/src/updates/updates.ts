import type { Thread } from '@graphmill/runtime'
import type { RouteContext, Sizes } from '../run/context.js'
import type { EdgeBuffer, Piece } from '../run/source-stream.js'

/** How the updates of one partition's turn become each vertex's combined message. */
export interface Updates {
  /** Before the first turn, and after another channel has used its memory. A barrier follows. */
  reset?(): void
  /** About so many edges will come, over all threads. */
  begin(edges: number): void
  /** May wait for the other threads, which must be pushing or ending. */
  push(piece: Piece): void
  /** Collective. */
  end(): void
  /** Blocks count within the partition. The answer holds until the next turn. */
  hasMail(block: number): boolean
  /** The caller leaves it empty. */
  mailOf(block: number): Float64Array
}

export interface UpdateMethod {
  bytesFor(sizes: Sizes): number
  scratchBytesFor?(sizes: Sizes): number
  /** Collective. */
  new (context: RouteContext, edges: EdgeBuffer): Updates
}

/**
 * Collective work that is due whenever one thread's buffers are full, and once more at the end.
 * Threads fill theirs at about the same pace, so they hardly wait for each other.
 */
export class Flushes {
  constructor(
    private readonly thread: Thread,
    /** Ends with a barrier. */
    private readonly work: (isLast: boolean) => void,
  ) {}

  /** Returns whether it was the last. */
  join(isDone = false): boolean {
    const isLast = this.thread.min(Number(isDone)) === 1
    this.work(isLast)
    return isLast
  }

  joinUntilLast(): void {
    while (!this.join(true));
  }
}
