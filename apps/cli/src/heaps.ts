// V8 trades memory for speed in ways that a memory cap cannot allow.

import { totalmem } from 'node:os'
import { setFlagsFromString } from 'node:v8'

// Left to grow, this thread's nursery would take 48 MiB of the cap.
const keepNurserySmall = () => setFlagsFromString('--semi-space-growth-factor=1')

function hasHardLimit(args: string[]): boolean {
  const isContained = (process.constrainedMemory() || Infinity) < totalmem()
  return isContained || args.some((arg) => arg.startsWith('--memory'))
}

export function keepHeapsSmall(args: string[]): void {
  keepNurserySmall()
  // The rest slows the reading and writing of documents by a fifth.
  if (!hasHardLimit(args)) return
  // V8 puts the factor back to 2 whenever it makes a heap for another thread.
  process.on('worker', (worker) => worker.once('online', keepNurserySmall))
  // Each thread's garbage would otherwise reach three times what it keeps.
  setFlagsFromString('--heap-growing-percent=40')
}
