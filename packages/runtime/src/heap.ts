// Memory that JavaScript sees as typed arrays, and compiled loops by the arrays' byte offsets.

import { isAddressSpaceLimited } from './address-space.js'
import { adviseHugePages } from './huge-pages.js'
import { GIB, KIB, MIB } from './memory.js'
import { sharedBuffer } from './shared-arrays.js'
import { webAssembly } from './web-assembly.js'

const PAGE_BYTES = 64 * KIB

/** Plain data, to be posted whole. */
export interface Heap {
  buffer: SharedArrayBuffer
  /** Absent where WebAssembly cannot be had. */
  memory?: { buffer: SharedArrayBuffer }
}

/** Whether memory may be reserved generously, since only what is touched counts. */
export const mayReserve = () => !isAddressSpaceLimited()

/** Each WebAssembly memory reserves about 10 GB of address space. */
export const mayCompile = () =>
  webAssembly !== undefined && process.env.GRAPHMILL_LOOPS !== 'javascript' && mayReserve()

/** Addresses have 32 bits, and loops may form one a little beyond their arrays. */
export const MAX_HEAP_BYTES = { webassembly: 4 * GIB - MIB, javascript: 2 * GIB - MIB }

function newMemory(bytes: number): Heap['memory'] {
  if (bytes > MAX_HEAP_BYTES.webassembly || !mayCompile()) return undefined
  const pages = Math.max(1, Math.ceil(bytes / PAGE_BYTES))
  try {
    return webAssembly && new webAssembly.Memory({ initial: pages, maximum: pages, shared: true })
  } catch {
    return undefined
  }
}

let plainHeapBytes = 0

/** Of all plain heaps that this thread has made. They put no pressure on the collector, and the allocator touches every page that it reuses. */
export const plainHeapBytesMade = () => plainHeapBytes

/**
 * Zeroed. It is a WebAssembly memory if one of this size can be had, and else a plain buffer of
 * `plainBytes`. `busyBytes` is about how much of it will be used.
 */
export function createHeap(bytes: number, { busyBytes = bytes, plainBytes = bytes } = {}): Heap {
  const memory = newMemory(bytes)
  const buffer = memory?.buffer ?? sharedBuffer(Math.ceil(plainBytes / PAGE_BYTES) * PAGE_BYTES)
  if (!memory) plainHeapBytes += buffer.byteLength
  adviseHugePages(buffer, busyBytes)
  return { buffer, memory }
}

/** A shared buffer that no compiled loop will see, for data that is large and soon touched. */
export function largeBuffer(bytes: number, busyBytes = bytes): SharedArrayBuffer {
  const buffer = sharedBuffer(bytes)
  adviseHugePages(buffer, busyBytes)
  return buffer
}
