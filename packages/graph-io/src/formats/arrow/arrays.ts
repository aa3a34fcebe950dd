// The values of one array of a batch. Arrays are read forwards.

import { type File, KIB, MIB } from '@graphmill/runtime/internal'
import type { At } from '../../base/loops.js'
import {
  BlockStream,
  type Bytes,
  MAX_VALUE_BYTES,
  streamRoom,
  valueTooLong,
} from '../../columnar/block-stream.js'
import type { Block } from '../../columnar/codec.js'
import { Booleans, NULL } from '../../columnar/cursor.js'
import { damaged } from '../../columnar/undecodable.js'
import { type Region, roomFor, type Workspace } from '../../columnar/workspace.js'
import type { Shape } from './schema.js'

/** Plain data. */
export interface StoredArray extends Shape {
  length: number
  /** Its own bitmap and those of the structs around it, where they have nulls. */
  validities: Block[]
  buffers: Block[]
}

/** Finds the values from `first` on: at least one, and at most `most`. Returns how many. */
export type Values = (spans: Uint32Array, first: number, most: number) => number

/** A run of values is cut short beyond this. */
const RUN_BYTES = 64 * KIB
const MOST_INLINE_BYTES = 12
/** Views may point anywhere, so their data is held, unless it is larger and can be fetched piecemeal. */
const MOST_HELD_BYTES = 8 * MIB

export const badOffsets = () => damaged('its offsets are impossible')
const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0)

/** The stretch of the file that has all the data of some views, if that is not to be held. */
function fetchedData([, ...data]: Block[]): Block | undefined {
  if (
    data.some(({ codec }) => codec !== 'none') ||
    sum(data.map(({ size }) => size)) <= MOST_HELD_BYTES
  )
    return undefined
  const position = data.reduce((least, block) => Math.min(least, block.position), Infinity)
  const size =
    data.reduce((most, block) => Math.max(most, block.position + block.size), 0) - position
  return { codec: 'none', position, size, storedBytes: size }
}

export function arrayRoom({ kind, validities, buffers }: StoredArray, file: File): number {
  const fetched = kind === 'views' ? fetchedData(buffers) : undefined
  const own = fetched
    ? [
        streamRoom(buffers[0], file),
        streamRoom(fetched, file),
        roomFor(RUN_BYTES + MAX_VALUE_BYTES),
      ]
    : buffers.map((block, i) => streamRoom(block, file, kind === 'views' && i > 0))
  return Booleans.ROOM + sum(own) + sum(validities.map((block) => streamRoom(block, file)))
}

export const bitOf = ({ bytes }: Workspace, bitmap: Bytes, index: number) =>
  (bytes[bitmap.load(Math.floor(index / 8), 1)] >> (index % 8)) & 1

/** Of 4 or 8 bytes. One that is negative comes out too large. */
export function offsetAt({ view }: Workspace, at: At, width: number): number {
  const lower = view.getUint32(at, true)
  return width === 8 ? lower + 2 ** 32 * view.getUint32(at + 4, true) : lower
}

export function openValidity(
  { validities }: StoredArray,
  region: Region,
): (index: number) => boolean {
  const bitmaps = validities.map((block) => new BlockStream(block, region))
  return (index) => bitmaps.every((bitmap) => bitOf(region.workspace, bitmap, index))
}

export function openValues(array: StoredArray, region: Region): Values {
  const isValid = array.validities.length > 0 ? openValidity(array, region) : undefined
  if (array.kind === 'views') return openViews(array, region, isValid)
  const values = openSlots(array, region)
  if (!isValid) return values
  return (spans, first, most) => {
    const count = values(spans, first, most)
    for (let i = 0; i < count; i++) if (!isValid(first + i)) spans[2 * i] = spans[2 * i + 1] = NULL
    return count
  }
}

function openSlots({ kind, width, buffers }: StoredArray, region: Region): Values {
  const { workspace } = region
  const [slots, data] = buffers.map((block) => new BlockStream(block, region))
  if (kind === 'fixed') {
    return (spans, first, most) => {
      const count = Math.min(most, Math.ceil(RUN_BYTES / width))
      workspace.loops.spanFixed(
        slots.load(first * width, count * width),
        width,
        width,
        count,
        spans.byteOffset,
      )
      return count
    }
  }
  if (kind === 'offsets') {
    return (spans, first, most) => {
      const offsets = slots.load(first * width, (most + 1) * width)
      const start = offsetAt(workspace, offsets, width)
      let [count, end] = [0, start]
      for (; count < most; count++) {
        const next = offsetAt(workspace, offsets + (count + 1) * width, width)
        if (next < end) throw badOffsets()
        if (count > 0 && next - start > RUN_BYTES) break
        spans[2 * count] = end - start
        spans[2 * count + 1] = next - start
        end = next
      }
      const at = data.load(start, end - start)
      for (let i = 0; i < 2 * count; i++) spans[i] += at
      return count
    }
  }
  const booleans = new Booleans(region)
  return (spans, first, most) => {
    if (kind === 'null') spans.fill(NULL, 0, 2 * most)
    else for (let i = 0; i < most; i++) booleans.set(spans, i, bitOf(workspace, slots, first + i))
    return most
  }
}

/** A view is a length, and then either a short value, or its start and where all of it is. */
function openViews(
  { buffers }: StoredArray,
  region: Region,
  isValid?: (index: number) => boolean,
): Values {
  const { workspace } = region
  const { view } = workspace
  const [viewBlock, ...blocks] = buffers
  const views = new BlockStream(viewBlock, region)
  const fetched = fetchedData(buffers)
  const data = fetched
    ? [new BlockStream(fetched, region)]
    : blocks.map((block) => new BlockStream(block, region, true))
  const copies = fetched ? region.take(RUN_BYTES + MAX_VALUE_BYTES) : 0
  return (spans, first, most) => {
    let [count, copied] = [0, 0]
    for (let at = views.load(16 * first, 16 * most); count < most && copied < RUN_BYTES; at += 16) {
      const isNull = isValid && !isValid(first + count)
      const length = isNull ? 0 : view.getUint32(at, true)
      let start = isNull ? NULL : at + 4
      if (length > MOST_INLINE_BYTES) {
        const index = view.getUint32(at + 8, true)
        const offset = view.getUint32(at + 12, true)
        if (index >= blocks.length || offset + length > blocks[index].size) throw badOffsets()
        if (fetched) {
          if (length > MAX_VALUE_BYTES) throw valueTooLong()
          start = copies + copied
          copied += length
          workspace.copy(
            start,
            data[0].load(blocks[index].position - fetched.position + offset, length),
            length,
          )
        } else start = data[index].load(offset, length)
      }
      spans[2 * count] = start
      spans[2 * count++ + 1] = start + length
    }
    return count
  }
}
