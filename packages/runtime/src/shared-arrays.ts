import { requireAddressSpace } from './address-space.js'
import { ResourceError } from './errors.js'
import { MIB } from './memory.js'
import { formatBytes } from './text.js'

const FILLED_FIRST = 64
const COPIED_BYTES = 2 ** 30

export type NumberArray =
  | Uint8Array
  | Int8Array
  | Uint16Array
  | Int16Array
  | Uint32Array
  | Int32Array
  | Float32Array
  | Float64Array

export interface ArrayType<T> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T
  readonly BYTES_PER_ELEMENT: number
}

export function sharedBuffer(bytes: number): SharedArrayBuffer {
  if (bytes >= MIB) requireAddressSpace('This', () => bytes)
  try {
    return new SharedArrayBuffer(bytes)
  } catch (cause) {
    throw new ResourceError(`The system could not provide ${formatBytes(bytes)} of memory.`, {
      cause,
    })
  }
}

/** A zeroed array that every thread it is posted to can read and write. */
export function sharedArray<T>(Type: ArrayType<T>, length: number): T {
  return new Type(sharedBuffer(length * Type.BYTES_PER_ELEMENT), 0, length)
}

/** `fill` writes shared memory an element at a time, several times as slowly as this. */
export function fillShared<T extends NumberArray>(
  array: T,
  value: number,
  from = 0,
  to = array.length,
): T {
  array.fill(value, from, Math.min(to, from + FILLED_FIRST))
  for (let done = FILLED_FIRST; from + done < to; done *= 2)
    array.copyWithin(from + done, from, Math.min(from + done, to - done))
  return array
}

/**
 * Between stretches that do not overlap. With shared memory, `set` copies a word at a time, or even
 * a byte; filling a buffer with another is a plain `memcpy`.
 */
export function copyBytes(
  to: ArrayBufferLike,
  toStart: number,
  from: ArrayBufferLike,
  fromStart: number,
  bytes: number,
): void {
  for (let done = 0; done < bytes; done += COPIED_BYTES) {
    const length = Math.min(COPIED_BYTES, bytes - done)
    Buffer.from(to, toStart + done, length).fill(new Uint8Array(from, fromStart + done, length))
  }
}

const VIEW = '__sharedView'

interface PackedView {
  [VIEW]: string
  buffer: SharedArrayBuffer
  byteOffset: number
  length: number
}

function isSharedView(value: object): value is NumberArray {
  return ArrayBuffer.isView(value) && 'length' in value && value.buffer instanceof SharedArrayBuffer
}

function mapObjects(value: unknown, replace: (value: object) => object | undefined): unknown {
  if (typeof value !== 'object' || value === null) return value
  const replacement = replace(value)
  if (replacement) return replacement
  if (Array.isArray(value)) return value.map((item) => mapObjects(item, replace))
  if (Object.getPrototypeOf(value) !== Object.prototype) return value
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, mapObjects(item, replace)]),
  )
}

/**
 * Replaces each shared view in plain data by its bare buffer and numbers, because Node silently
 * cuts a view of 4 GiB or more short when it is posted.
 */
export function packViews(value: unknown): unknown {
  return mapObjects(value, (view) => {
    if (!isSharedView(view)) return undefined
    const { buffer, byteOffset, length } = view
    return { [VIEW]: view[Symbol.toStringTag], buffer, byteOffset, length }
  })
}

export function unpackViews<T>(value: unknown): T {
  return mapObjects(value, (packed) => {
    if (!(VIEW in packed)) return undefined
    const { [VIEW]: type, buffer, byteOffset, length } = packed as PackedView
    const Type: ArrayType<object> = Reflect.get(globalThis, type)
    return new Type(buffer, byteOffset, length)
  }) as T
}
