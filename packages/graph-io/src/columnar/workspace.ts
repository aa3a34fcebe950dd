// The memory in which a thread decodes columns. A plan works out its size beforehand, so no size
// that a file states is ever allocated while it is read.

import {
  Arena,
  copyBytes,
  createHeap,
  type File,
  KIB,
  MIB,
  mayCompile,
} from '@graphmill/runtime/internal'
import { type At, TABLE_LOOPS } from '../base/loops.js'
import { damaged } from './undecodable.js'

/** No value lies here, and a damaged Zstandard stream may be read so far before its start. */
const UNUSED_BYTES = 256 * KIB
/** The loops read and write a little beyond their data. */
const SLACK_BYTES = 32
/** Only what is touched counts, so one heap of this size serves nearly all files. */
const AMPLE_BYTES = 256 * MIB

/** What taking stretches of these sizes uses of a region. */
export const roomFor = (...sizes: number[]) => sizes.reduce((sum, size) => sum + size + 128, 0)

export class Workspace {
  readonly bytes: Buffer
  readonly view: DataView
  readonly loops: ReturnType<typeof TABLE_LOOPS.on>
  private static latest: WeakRef<Workspace> | undefined

  constructor(readonly room: number) {
    const heap = createHeap(UNUSED_BYTES + room, { busyBytes: 0 })
    this.bytes = Buffer.from(heap.buffer)
    this.view = new DataView(heap.buffer)
    this.loops = TABLE_LOOPS.on(heap)
  }

  /** For work that does not pause, such as reading one of many parts. */
  static reused(room: number): Workspace {
    let workspace = Workspace.latest?.deref()
    if (!workspace || workspace.room < room) {
      workspace = new Workspace(Math.max(room, mayCompile() ? AMPLE_BYTES : 16 * MIB))
      Workspace.latest = new WeakRef(workspace)
    }
    return workspace
  }

  /** All of it, for decoding this file. */
  regionFor(file: File): Region {
    return new Region(this, file, new Arena(this.bytes.buffer, UNUSED_BYTES))
  }

  /** The stretches may overlap only if `to` is the lower. */
  copy(to: At, from: At, length: number): void {
    const { bytes } = this
    if (length <= 64) for (let i = 0; i < length; i++) bytes[to + i] = bytes[from + i]
    else if (length <= KIB || Math.abs(to - from) < length)
      bytes.copyWithin(to, from, from + length)
    else copyBytes(bytes.buffer, to, bytes.buffer, from, length)
  }
}

/** A part of a workspace, which is handed out from its start. */
export class Region {
  constructor(
    readonly workspace: Workspace,
    readonly file: File,
    private readonly arena: Arena,
  ) {}

  take(bytes: number): At {
    if (bytes + SLACK_BYTES > this.arena.freeBytes) throw damaged('its sizes do not agree')
    return this.arena.take(Uint8Array, bytes + SLACK_BYTES).byteOffset
  }

  words(length: number): Uint32Array {
    return new Uint32Array(this.workspace.bytes.buffer, this.take(4 * length), length)
  }

  part(room: number): Region {
    const start = this.take(room)
    const arena = new Arena(this.workspace.bytes.buffer, start, start + room)
    return new Region(this.workspace, this.file, arena)
  }

  /** The free space, which this region will hand out again. */
  borrow(): Region {
    return new Region(this.workspace, this.file, this.arena.borrow())
  }

  read(to: At, position: number, length: number): void {
    this.file.read(this.workspace.bytes.subarray(to, to + length), position)
  }
}
