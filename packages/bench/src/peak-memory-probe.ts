// Preloaded into a measured command, to add its peak resident size to a file. Under MPI, each rank does.

import { appendFileSync } from 'node:fs'
import { isMainThread } from 'node:worker_threads'

const path = process.env.GRAPHMILL_PEAK_FILE
if (path && isMainThread)
  process.on('exit', () => appendFileSync(path, `${1024 * process.resourceUsage().maxRSS}\n`))
