// Preloaded into a measured command, to add its peak resident size and its reads from a disk to a file.
// Under MPI, each rank does.

import { appendFileSync, existsSync, readFileSync } from 'node:fs'
import { isMainThread } from 'node:worker_threads'

function ownFigure(file: string, name: string): number | undefined {
  const path = `/proc/self/${file}`
  const found =
    existsSync(path) && RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(readFileSync(path, 'latin1'))
  return found ? Number(found[1]) : undefined
}

const figures = () => ({
  // On Linux, `maxRSS` starts at the size of the parent that forked this process.
  peakBytes: 1024 * (ownFigure('status', 'VmHWM') ?? process.resourceUsage().maxRSS),
  diskBytes: ownFigure('io', 'read_bytes'),
})

const path = process.env.GRAPHMILL_PEAK_FILE
if (path && isMainThread)
  process.on('exit', () => appendFileSync(path, `${JSON.stringify(figures())}\n`))
