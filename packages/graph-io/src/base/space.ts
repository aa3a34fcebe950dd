// Refuses work that is sure to fill a disk.

import { ResourceError } from '@graphmill/runtime'
import { areOnOneDisk, formatBytes, freeBytesIn, option, say } from '@graphmill/runtime/internal'

/** The least that will be written below a folder. */
export interface DiskNeed {
  folder: string
  bytes: number
}

export function lackOfRoom(scratch: DiskNeed, store?: DiskNeed) {
  const shared = store && areOnOneDisk(store.folder, scratch.folder) ? store.bytes : 0
  const needs = [
    ...(store ? [{ ...store, isScratch: false }] : []),
    { ...scratch, bytes: scratch.bytes + shared, isScratch: true },
  ]
  return needs
    .map((need) => ({ ...need, freeBytes: need.bytes > 0 ? freeBytesIn(need.folder) : 0 }))
    .find(({ bytes, freeBytes }) => bytes > freeBytes)
}

export function requireRoom(what: string, scratch: DiskNeed, store?: DiskNeed): void {
  const lack = lackOfRoom(scratch, store)
  if (!lack) return
  const { folder, bytes, freeBytes, isScratch } = lack
  const remedy = isScratch
    ? say`name another disk with ${option('scratch')}`
    : 'keep the store on another disk'
  throw new ResourceError(
    say`${what} needs at least ${formatBytes(bytes)} of disk space in ${folder}, which has ${formatBytes(freeBytes)} free. Make room there, or ${remedy}.`,
  )
}
