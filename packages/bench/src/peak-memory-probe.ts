// Preloaded into a measured command, to add its peak resident size to a file. Under MPI, each rank does.

import { appendFileSync, existsSync, readFileSync } from 'node:fs'
import { isMainThread } from 'node:worker_threads'

const STATUS = '/proc/self/status'

/** On Linux, `maxRSS` starts at the size of the parent that forked this process. */
function peakKibibytes(): number {
  const own = existsSync(STATUS) && /^VmHWM:\s*(\d+)/m.exec(readFileSync(STATUS, 'latin1'))
  return own ? Number(own[1]) : process.resourceUsage().maxRSS
}

const path = process.env.GRAPHMILL_PEAK_FILE
if (path && isMainThread)
  process.on('exit', () => appendFileSync(path, `${1024 * peakKibibytes()}\n`))
