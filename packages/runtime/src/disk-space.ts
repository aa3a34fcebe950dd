// How much room the disks have.

import { existsSync, statfsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { statOf } from './file.js'

function nearestExisting(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path))
}

/** For a folder that may not exist yet. A file system that cannot tell is taken to have room. */
export function freeBytesIn(folder: string): number {
  try {
    const { blocks, bavail, bsize } = statfsSync(nearestExisting(resolve(folder)))
    return blocks === 0 ? Infinity : bavail * bsize
  } catch {
    return Infinity
  }
}

export function areOnOneDisk(first: string, second: string): boolean {
  const [a, b] = [first, second].map((folder) => statOf(nearestExisting(resolve(folder)))?.dev)
  return a === b
}
