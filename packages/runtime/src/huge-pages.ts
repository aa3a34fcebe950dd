// Linux can back memory with pages of 2 MiB, which makes its first touch several times cheaper, and
// scattered reads faster. Asking takes a native call, so it happens only if koffi is installed.

import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { MIB } from './memory.js'

const HUGE_PAGE_BYTES = 2 * MIB
const MADV_HUGEPAGE = 14
/** Less memory does not repay loading koffi. */
const LEAST_BUSY_BYTES = 16 * MIB

type Advise = (buffer: SharedArrayBuffer) => void

let advise: Advise | undefined

function loadAdvise(): Advise {
  try {
    const setting = (name: string) =>
      readFileSync(`/sys/kernel/mm/transparent_hugepage/${name}`, 'latin1')
    const isOnRequest = setting('enabled').includes('[madvise]')
    if (!isOnRequest || Number(setting('hpage_pmd_size')) !== HUGE_PAGE_BYTES) return () => {}
    const koffi: typeof import('koffi') = createRequire(import.meta.url)('koffi')
    const libc = koffi.load(null)
    const madvise = libc.func('int madvise(uintptr_t, size_t, int)')
    // It returns its first argument, which is the way to a buffer's address.
    const memset = libc.func('uintptr_t memset(void *, int, size_t)')
    return (buffer) => {
      const address = Number(memset(new Uint8Array(buffer, 0, 1), 0, 0))
      const start = Math.ceil(address / HUGE_PAGE_BYTES) * HUGE_PAGE_BYTES
      const end = Math.floor((address + buffer.byteLength) / HUGE_PAGE_BYTES) * HUGE_PAGE_BYTES
      if (end > start) madvise(start, end - start, MADV_HUGEPAGE)
    }
  } catch {
    return () => {}
  }
}

/** Only pages that lie wholly within the buffer change, so it never takes more than its length. */
export function adviseHugePages(buffer: SharedArrayBuffer, busyBytes: number): void {
  const leastBytes = advise ? 2 * HUGE_PAGE_BYTES : LEAST_BUSY_BYTES
  if (Math.min(busyBytes, buffer.byteLength) < leastBytes) return
  advise ??= loadAdvise()
  advise(buffer)
}
