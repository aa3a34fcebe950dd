// Threads and compiled loops are loaded from files that lie beside the module which names them.

import { existsSync } from 'node:fs'
import { UsageError } from './errors.js'

/** `moduleUrl` is the caller's `import.meta.url`. A CommonJS bundle has none, which `requireOwnFiles` then reports. */
export const fileBeside = (moduleUrl: string | undefined, name: string) =>
  moduleUrl ? new URL(name, moduleUrl).href : ''

export const WORKER_ENTRY = fileBeside(import.meta.url, 'runtime-worker.js')

export function requireOwnFiles(): void {
  if (!WORKER_ENTRY || !existsSync(new URL(WORKER_ENTRY)))
    throw new UsageError(
      "A bundler has inlined graphmill into this script, but its threads load graphmill's own files. Leave it external in the bundler's settings, and install it where the script runs.",
    )
}
