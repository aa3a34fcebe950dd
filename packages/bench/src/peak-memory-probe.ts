// Preloaded into a measured command, to report its peak resident size on descriptor 3.

import { writeSync } from 'node:fs'

process.on('exit', () => writeSync(3, `${1024 * process.resourceUsage().maxRSS}`))
