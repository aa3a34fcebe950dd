// A stream of changes by the user's ids, on its way to a run. This side runs on the calling thread.

import { setImmediate, setTimeout } from 'node:timers/promises'
import type { EngineSettings } from '@graphmill/engine'
import type { EdgeChange } from '@graphmill/engine/internal'
import { InputError, ResourceError, UsageError } from '@graphmill/runtime'
import { formatCount, option, quoted, say } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { MAX_ID_BYTES } from '@graphmill/shard-format/internal'
import { createQueue, endQueue, putChange, RING_CHANGES, waitingIn } from './change-queue.js'

const CHANGES_BETWEEN_PAUSES = 2 ** 12
const NAP_MS = 2

export class StreamReader {
  readonly queue = createQueue()
  /** The ids that the stream has brought, each after its side, in the order of their numbers. */
  readonly newIds = new Map<string, number>()
  /** Removals at ids that are no vertices. */
  unknown = 0
  private isOver = false
  private hasEnded = false
  private line = 0
  /** Of the changes that were last put in the queue. */
  private readonly lines = new Float64Array(2 * RING_CHANGES)
  private written = 0

  constructor(
    private readonly store: StoreReader,
    private readonly spareVertices: number,
  ) {}

  /** Whether the run has taken all that the stream will ever have. */
  get isDrained(): boolean {
    return this.hasEnded && waitingIn(this.queue) === 0
  }

  get lastLineTaken(): number {
    const taken = this.written - waitingIn(this.queue)
    return taken === 0 ? 0 : this.lines[(taken - 1) % this.lines.length]
  }

  async run(stream: NonNullable<EngineSettings['stream']>): Promise<void> {
    let count = 0
    for await (const change of stream) {
      if (this.isOver) return
      this.line = change.line ?? count + 1
      await this.put(change)
      if (++count % CHANGES_BETWEEN_PAUSES === 0) await setImmediate()
    }
    this.hasEnded = !this.isOver
    endQueue(this.queue)
  }

  stop(): void {
    this.isOver = true
  }

  private async put({ source, target, weight, remove = false }: EdgeChange): Promise<void> {
    if (weight !== undefined && !(Number(weight) === weight))
      throw new UsageError(`A change has the weight ${quoted(String(weight))}, which is no number.`)
    const from = this.numberOf(source, 0, remove)
    const to = this.numberOf(target, this.store.ids.bipartite ? 1 : 0, remove)
    if (from < 0 || to < 0) this.unknown++
    else {
      while (waitingIn(this.queue) === RING_CHANGES && !this.isOver) await setTimeout(NAP_MS)
      if (this.isOver) return
      this.lines[this.written++ % this.lines.length] = this.line
      putChange(this.queue, from, to, remove ? Number.NaN : weight)
    }
  }

  /** -1 if it is none, and must not become one. */
  private numberOf(given: EdgeChange['source'], side: number, mustExist: boolean): number {
    const { store, newIds } = this
    const id = `${given ?? ''}`
    const rank = store.ids.admits(id) ? store.ids.locate(id, side) : -1
    if (rank >= 0) return store.vertexOfRank(rank)
    const known = newIds.get(`${side}${id}`)
    if (known !== undefined || mustExist) return known ?? -1
    if (id === '' || id.includes('\0') || Buffer.byteLength(id) > MAX_ID_BYTES)
      throw new InputError(
        `Line ${formatCount(this.line)} of the stream has the id ${quoted(id)}, which is empty, too long or no text.`,
      )
    if (!store.ids.admits(id))
      throw new InputError(
        `The graph's ids are integers, and line ${formatCount(this.line)} of the stream has the id ${quoted(id)}. Correct it, or add it with \`graphmill update\` first.`,
      )
    if (newIds.size === this.spareVertices)
      throw new ResourceError(
        say`With this memory a stream can bring ${formatCount(this.spareVertices)} new vertices. Raise ${option('memory')}, or add them with \`graphmill update\`.`,
      )
    newIds.set(`${side}${id}`, store.graph.vertices + newIds.size)
    return store.graph.vertices + newIds.size - 1
  }
}
