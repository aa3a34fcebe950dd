import { type Arena, copyBytes } from '@graphmill/runtime/internal'
import { MAX_ID_BYTES } from '../schema/limits.js'

/** The most that one call of `addNamedEdges` may bring. */
export const MAX_NAMED_EDGES = 1024
export const MAX_NAMED_BYTES = MAX_ID_BYTES

const TEXT_BYTES = 2 * MAX_ID_BYTES
/** The compiled loops read ids 8 bytes at a time. */
export const KEY_SLACK_BYTES = 16

/** Ids that wait in the workspace to be looked up together, which lets their cache misses overlap. */
export class IdStage {
  readonly text: Uint8Array
  /** Each id's start and end in the text. */
  readonly spans: Uint32Array
  /** One for every two ids, where they are the ends of edges. */
  readonly weights: Float64Array
  count = 0
  /** The ids' lengths, added up. */
  idBytes = 0
  private used = 0

  constructor(arena: Arena) {
    this.text = arena.take(Uint8Array, TEXT_BYTES + KEY_SLACK_BYTES)
    this.spans = arena.take(Uint32Array, 4 * MAX_NAMED_EDGES)
    this.weights = arena.take(Float64Array, MAX_NAMED_EDGES)
  }

  hasRoom(ids: number, bytes: number): boolean {
    // Spans may overlap, if one column is both ends.
    const mostBytes = Math.max(this.used, this.idBytes) + 2 * bytes
    return this.count + ids <= 2 * MAX_NAMED_EDGES && mostBytes <= TEXT_BYTES
  }

  add(bytes: Uint8Array, start: number, end: number): void {
    const { text, spans } = this
    let { used } = this
    spans[2 * this.count] = used
    for (let i = start; i < end; i++) text[used++] = bytes[i]
    spans[2 * this.count++ + 1] = used
    this.used = used
    this.idBytes += end - start
  }

  addAll(bytes: Uint8Array, added: Uint32Array): void {
    const { text, spans, used } = this
    copyBytes(text.buffer, text.byteOffset + used, bytes.buffer, bytes.byteOffset, bytes.length)
    let idBytes = 0
    for (let i = 0, at = 2 * this.count; i < added.length; i += 2, at += 2) {
      spans[at] = used + added[i]
      spans[at + 1] = used + added[i + 1]
      idBytes += added[i + 1] - added[i]
    }
    this.count += added.length / 2
    this.used += bytes.length
    this.idBytes += idBytes
  }

  clear(): void {
    this.count = this.used = this.idBytes = 0
  }
}
