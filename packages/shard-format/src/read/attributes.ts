// What is known of the vertices, as docs/store-format.md specifies it.

import { BLOCK_BYTES } from '../files/checked-file.js'
import type { RandomAccess } from '../files/paged-file.js'
import { Insertions } from '../patch/insertions.js'
import type { Patch } from '../patch/patch.js'
import type { AttributeInfo, GraphInfo } from '../schema/graph-info.js'
import type { FileName } from '../schema/manifest.js'

/** A boolean is 0 or 1, and a date the milliseconds since 1970 in UTC. Undefined is missing. */
export type AttributeValue = number | string | undefined

export interface Attribute extends AttributeInfo {
  /** Fast when the ranks ascend. */
  at(rank: number): AttributeValue
}

/** A text's cell has its length in the low bits, and above them where it starts. */
export const LENGTH_BITS = 16
const TEXT_CACHE_BYTES = 4 * BLOCK_BYTES
/** The columns share so much, though each has a page at least. */
const CELL_CACHE_BYTES = 32 * BLOCK_BYTES

/** What reading so many attributes side by side holds. */
export const attributeBytes = (count: number) => count && TEXT_CACHE_BYTES + count * BLOCK_BYTES

export function openAttributes(
  { attributes = [], vertices }: GraphInfo,
  patch: Patch | undefined,
  open: (name: FileName, cacheBytes: number) => RandomAccess,
): Attribute[] {
  if (attributes.length === 0) return []
  const stored = patch?.base.vertices ?? vertices
  const added = new Insertions(patch?.ranks ?? new Uint32Array(0), stored)
  const texts = open('attributes.text', TEXT_CACHE_BYTES)
  return attributes.map((info, column) => {
    const cells = open(
      'attributes.values',
      Math.min(BLOCK_BYTES, CELL_CACHE_BYTES / attributes.length),
    )
    function numberIn(cell: number): AttributeValue {
      const value = cells.float64(cell)
      return Number.isNaN(value) ? undefined : value
    }
    function textIn(cell: number): AttributeValue {
      const [low, high] = [cells.uint32(2 * cell), cells.uint32(2 * cell + 1)]
      const start = high * 2 ** (32 - LENGTH_BITS) + (low >>> LENGTH_BITS)
      const length = low % 2 ** LENGTH_BITS
      return length === 0 ? undefined : texts.text(start, start + length)
    }
    const valueIn = info.type === 'text' ? textIn : numberIn
    return {
      ...info,
      at: (rank) =>
        rank >= vertices || added.has(rank)
          ? undefined
          : valueIn(column * stored + added.oldOf(rank)),
    }
  })
}

/** As a CSV file would have it. A missing value is empty. */
export function spellAttribute({ type, isWhole }: AttributeInfo, value: AttributeValue): string {
  if (typeof value !== 'number') return value ?? ''
  if (type === 'boolean') return `${value !== 0}`
  if (type !== 'date') return `${value}`
  const text = new Date(value).toISOString()
  return isWhole ? text.slice(0, text.indexOf('T')) : text.replace('.000Z', 'Z')
}
