import { sharedArray } from '@graphmill/runtime'
import { type ArrayType, copyBytes, type NumberArray } from '@graphmill/runtime/internal'

export type Numbers = Float64Array | Uint32Array

/** Less than this is left to the checks between steps. */
const WATCHED_BYTES = 2 ** 21
const ROOM = 1.25
const DIGIT_BITS = 11
const DIGIT_MASK = 2 ** DIGIT_BITS - 1
let beforeGrowth = (_bytes: number) => {}

/** For this thread: a program's messages grow deep inside its loops, and may have to be stopped there. */
export function watchGrowth(check: (bytes: number) => void): void {
  beforeGrowth = check
}

/** An array whose size a program decides. */
export function grown<T extends Numbers>(Type: new (length: number) => T, length: number): T {
  const bytes = length * (Type.name === 'Float64Array' ? 8 : 4)
  if (bytes >= WATCHED_BYTES) beforeGrowth(bytes)
  return new Type(length)
}

/** A list of numbers that doubles its array as needed. */
export class Growing<T extends Numbers> {
  array: T
  length = 0
  private readonly none: T

  constructor(private readonly Type: new (length: number) => T) {
    this.none = new Type(0)
    this.array = new Type(16)
  }

  get view(): T {
    return this.length === 0 ? this.none : (this.array.subarray(0, this.length) as T)
  }

  push(value: number): void {
    if (this.length === this.array.length) this.reserve(1)
    this.array[this.length++] = value
  }

  append(values: Numbers): void {
    this.reserve(values.length)
    this.array.set(values, this.length)
    this.length += values.length
  }

  /** Adds `count` numbers from `from[at]` on. */
  copy(from: Numbers, at: number, count: number): void {
    this.reserve(count)
    const { array, length } = this
    for (let i = 0; i < count; i++) array[length + i] = from[at + i]
    this.length = length + count
  }

  /** Empties it. The view stays good until the next addition. */
  take(): T {
    const { view } = this
    this.length = 0
    return view
  }

  reserve(more: number): void {
    if (this.length + more <= this.array.length) return
    const larger = grown(this.Type, Math.max(2 * this.array.length, this.length + more))
    larger.set(this.view)
    this.array = larger
  }
}

export const words = () => new Growing<Uint32Array>(Uint32Array)
export const doubles = () => new Growing<Float64Array>(Float64Array)

/** Zeros, or a copy. */
export function sharedWords(values: number | ArrayLike<number>): Uint32Array {
  const length = typeof values === 'number' ? values : values.length
  const array = sharedArray<Uint32Array>(Uint32Array, length)
  if (typeof values !== 'number') array.set(values)
  return array
}

/** Zeros, with room after them to be `extended` into. That takes no memory until it is used. */
export function roomyArray<T extends NumberArray>(Type: ArrayType<T>, length: number): T {
  const room = Math.min(2 ** 32 - 1, Math.ceil(ROOM * length) + 16)
  return sharedArray(Type, Math.max(length, room)).subarray(0, length) as T
}

/** A copy, perhaps with zeros after it. */
export function withRoom<T extends NumberArray>(array: T, length = array.length): T {
  const bytes = length * array.BYTES_PER_ELEMENT
  if (bytes >= WATCHED_BYTES) beforeGrowth(bytes)
  const copy = roomyArray(array.constructor as ArrayType<T>, length)
  if (array.length > 0) copyBytes(copy.buffer, 0, array.buffer, array.byteOffset, array.byteLength)
  return copy
}

/** A longer view of the array's buffer if that has room, or else a copy. */
export function extended<T extends NumberArray>(array: T, length: number): T {
  const { buffer, byteOffset, BYTES_PER_ELEMENT } = array
  if (byteOffset + length * BYTES_PER_ELEMENT > buffer.byteLength) return withRoom(array, length)
  return new (array.constructor as ArrayType<T>)(buffer, byteOffset, length)
}

/** Messages, or anything else that is a key and `width` numbers. */
export class Pairs {
  readonly keys = words()
  readonly values = doubles()

  constructor(readonly width = 1) {}

  /** For a width of 1. */
  push(key: number, value: number): void {
    this.keys.push(key)
    this.values.push(value)
  }

  /** Its numbers start at `from[at]`. */
  copy(key: number, from: Float64Array, at: number): void {
    this.keys.push(key)
    if (this.width === 1) this.values.push(from[at])
    else this.values.copy(from, at, this.width)
  }

  reserve(more: number): void {
    this.keys.reserve(more)
    this.values.reserve(more * this.width)
  }

  take(): [Uint32Array, Float64Array] {
    return [this.keys.take(), this.values.take()]
  }
}

/** Some of the rows of `width` numbers that lie end to end in an array. */
export function rowsAt(rows: Float64Array, width: number, positions: Uint32Array): Float64Array {
  const picked = new Float64Array(positions.length * width)
  for (let i = 0; i < positions.length; i++)
    for (let part = 0; part < width; part++)
      picked[i * width + part] = rows[positions[i] * width + part]
  return picked
}

export function wordsAt(values: Uint32Array, positions: Uint32Array): Uint32Array {
  const picked = new Uint32Array(positions.length)
  for (let i = 0; i < positions.length; i++) picked[i] = values[positions[i]]
  return picked
}

/** The positions of the keys in ascending order of those, by a radix sort. */
export function sortedOrder(keys: Uint32Array): Uint32Array {
  const { length } = keys
  let [order, spare] = [new Uint32Array(length), new Uint32Array(length)]
  let bits = 0
  for (let i = 0; i < length; i++) {
    order[i] = i
    bits |= keys[i]
  }
  for (let shift = 0; shift < 32 - Math.clz32(bits); shift += DIGIT_BITS) {
    const next = new Uint32Array(DIGIT_MASK + 2)
    for (let i = 0; i < length; i++) next[((keys[i] >>> shift) & DIGIT_MASK) + 1]++
    for (let digit = 1; digit < next.length; digit++) next[digit] += next[digit - 1]
    for (let i = 0; i < length; i++)
      spare[next[(keys[order[i]] >>> shift) & DIGIT_MASK]++] = order[i]
    ;[order, spare] = [spare, order]
  }
  return order
}

/** A stable counting sort: the positions group by group, and where each group starts among them. */
export function groupBy(count: number, groups: number, groupOf: (position: number) => number) {
  const of = new Uint32Array(count)
  for (let i = 0; i < count; i++) of[i] = groupOf(i)
  const starts = new Uint32Array(groups + 1)
  for (let i = 0; i < count; i++) starts[of[i] + 1]++
  for (let group = 0; group < groups; group++) starts[group + 1] += starts[group]
  const next = starts.slice()
  const order = new Uint32Array(count)
  for (let i = 0; i < count; i++) order[next[of[i]]++] = i
  return { order, starts }
}

export function concat<T extends Numbers>(
  Type: new (length: number) => T,
  parts: ArrayLike<number>[],
): T {
  const all = new Type(parts.reduce((sum, part) => sum + part.length, 0))
  let at = 0
  for (const part of parts) {
    all.set(part, at)
    at += part.length
  }
  return all
}

/** One part of every worker's batch, end to end. */
export function concatPart<T extends Numbers>(
  Type: new (length: number) => T,
  batches: (readonly Numbers[])[],
  part: number,
): T {
  const parts = batches.map((batch) => batch[part])
  return concat(Type, parts)
}
