// Whether the disks have room for a job.

import { tmpdir } from 'node:os'
import { ResourceError } from '@graphmill/runtime'
import { areOnOneDisk, formatBytes, freeBytesIn, option, say } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { hasLayout, layoutDisk } from '@graphmill/shard-format/internal'
import type { Estimate } from './engine.js'

export interface Shortage {
  folder: string
  neededBytes: number
  freeBytes: number
  /** Otherwise only the store's disk is short. */
  isScratch: boolean
}

export const layoutsOf = ({ layout, furtherLayouts = [] }: Estimate) =>
  layout ? [layout, ...furtherLayouts] : []

/** A layout that the store does not have yet goes on the store's disk, if that can be written. */
export function lackOfSpace(
  store: StoreReader,
  estimate: Estimate,
  scratch = tmpdir(),
): Shortage | undefined {
  const storeDisk = layoutDisk(store) ?? scratch
  const layoutBytes = layoutsOf(estimate)
    .filter(({ name }) => !hasLayout(store, name))
    .reduce((sum, { bytes }) => sum + bytes, 0)
  const isShared = areOnOneDisk(storeDisk, scratch)
  const needs = [
    {
      folder: scratch,
      neededBytes: estimate.scratchBytes + (isShared ? layoutBytes : 0),
      freeBytes: freeBytesIn(scratch),
      isScratch: true,
    },
    {
      folder: storeDisk,
      neededBytes: layoutBytes,
      freeBytes: freeBytesIn(storeDisk),
      isScratch: false,
    },
  ]
  return needs.find(({ neededBytes, freeBytes }) => neededBytes > freeBytes)
}

/** Refuses work that would fill a disk. */
export function requireSpace(
  what: string,
  store: StoreReader,
  estimate: Estimate,
  scratch: string | undefined,
): void {
  const shortage = lackOfSpace(store, estimate, scratch)
  if (!shortage) return
  const { folder, neededBytes, freeBytes, isScratch } = shortage
  const remedy = isScratch ? say`name another disk with ${option('scratch')}` : 'move the store'
  throw new ResourceError(
    say`${what} needs up to ${formatBytes(neededBytes)} of disk space in ${folder}, which has ${formatBytes(freeBytes)} free. Make room there, or ${remedy}.`,
  )
}
