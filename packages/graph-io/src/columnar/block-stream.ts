// A block's bytes, decompressed as far as they are asked for, in a window that slides over them.

import { type File, KIB, MIB } from '@graphmill/runtime/internal'
import type { At } from '../base/loops.js'
import {
  type Block,
  type Codec,
  type CodecName,
  type CodecNeeds,
  type Step,
  undecompressable,
} from './codec.js'
import { lz4, lz4Frame, lz4Hadoop } from './lz4.js'
import { snappy } from './snappy.js'
import { damaged, unreadable } from './undecodable.js'
import { type Region, roomFor } from './workspace.js'
import { brotli, gzip } from './zlib.js'
import { zstd } from './zstd.js'

export const MAX_VALUE_BYTES = MIB
export const valueTooLong = () => unreadable('has a value of more than 1 MiB')

const PLAIN_STEP_BYTES = 128 * KIB
/** After a jump, more are likely. */
const JUMP_BYTES = 256

const CODECS: Record<Exclude<CodecName, 'none'>, Codec> = {
  snappy,
  zstd,
  lz4,
  'lz4-frame': lz4Frame,
  'lz4-hadoop': lz4Hadoop,
  gzip,
  brotli,
}

export interface Bytes {
  size: number
  /** Where the bytes that are at hand end. */
  end: At
  /** Where these bytes are. What was loaded before may move, unless all of it is held. */
  load(offset: number, length: number): At
}

const endsEarly = () => damaged('its data ends too early')

/** Bytes that are in the workspace already. */
export const heldBytes = (start: At, size: number): Bytes => ({
  size,
  end: start + size,
  load(offset, length) {
    if (offset + length > size) throw endsEarly()
    return start + offset
  },
})

const PLAIN_NEEDS: CodecNeeds = { historyBytes: 0, stepBytes: PLAIN_STEP_BYTES, room: 0 }

function needsOf(block: Block, file: File, isHeld: boolean) {
  const codec = block.codec === 'none' || block.size === 0 ? undefined : CODECS[block.codec]
  const { historyBytes, stepBytes, room } = codec?.needs(block, file) ?? PLAIN_NEEDS
  // Each slide copies the history, so the window leaves room in proportion to it.
  const sliding =
    historyBytes + Math.max(MAX_VALUE_BYTES + 8, Math.ceil(historyBytes / 2)) + stepBytes
  const windowBytes = isHeld ? block.size : Math.min(block.size, sliding)
  return { codec, historyBytes, stepBytes, room, windowBytes }
}

export function streamRoom(block: Block, file: File, isHeld = false): number {
  const { room, windowBytes } = needsOf(block, file, isHeld)
  return room + roomFor(windowBytes)
}

/** Unless it is held or not compressed, it must be read forwards. */
export class BlockStream implements Bytes {
  readonly size: number
  end: At
  private readonly start: At
  private readonly needs: ReturnType<typeof needsOf>
  private readonly step: Step | undefined
  /** The offset of the window's first byte. */
  private first = 0

  constructor(
    private readonly block: Block,
    private readonly region: Region,
    isHeld = false,
  ) {
    this.size = block.size
    this.needs = needsOf(block, region.file, isHeld)
    this.start = this.end = region.take(this.needs.windowBytes)
    this.step = this.needs.codec?.open(block, region)
  }

  load(offset: number, length: number): At {
    const at = this.start + offset - this.first
    if (offset >= this.first && at + length <= this.end) return at
    if (!(offset >= 0 && offset + length <= this.size)) throw endsEarly()
    const mayJump = !this.step && this.needs.windowBytes < this.size
    if (mayJump && (offset < this.first || at > this.end)) {
      this.first = offset
      this.end = this.start
      this.advance(offset, JUMP_BYTES)
    }
    if (offset < this.first) throw damaged('its offsets are out of order')
    while (this.reached < offset + length) this.advance(offset, this.needs.stepBytes)
    return this.start + offset - this.first
  }

  private get reached(): number {
    return this.first + this.end - this.start
  }

  /** Keeps all from `offset` on. */
  private advance(offset: number, most: number): void {
    const { start, needs, region, reached } = this
    const bytes = Math.min(most, this.size - reached)
    if (this.end + bytes > start + needs.windowBytes) {
      const kept = Math.max(reached - offset, needs.historyBytes)
      if (kept + bytes > needs.windowBytes) throw valueTooLong()
      region.workspace.copy(start, this.end - kept, kept)
      this.first = reached - kept
      this.end = start + kept
    }
    if (!this.step) region.read(this.end, this.block.position + reached, bytes)
    this.end = this.step ? this.step(start, this.end, this.end + bytes) : this.end + bytes
    if (this.end === 0) throw undecompressable()
  }
}
