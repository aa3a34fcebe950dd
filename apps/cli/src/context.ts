// What a command runs with, and the clean-up that follows it however it ends.

import { tmpdir } from 'node:os'
import type { Resources } from '@graphmill/graph-io/internal'
import { Team } from '@graphmill/runtime'
import { availableMemory, defaultThreads, reclaim } from '@graphmill/runtime/internal'
import type { CommonFlags } from './options.js'
import { Terminal } from './terminal.js'

export interface Context {
  resources: Resources & { memoryBytes: number; isCapped: boolean }
  terminal: Terminal
  /** Registers a clean-up; they run last first. */
  defer(cleanUp: () => unknown): void
}

export async function withContext(
  flags: CommonFlags,
  command: (context: Context) => Promise<void>,
): Promise<void> {
  reclaim(flags.scratch ?? tmpdir())
  const memoryBytes = flags.memory ?? availableMemory()
  const threads = flags.threads ?? defaultThreads(memoryBytes)
  const team = new Team({ threads, breakOnSigint: true })
  const terminal = await Terminal.open(flags)
  terminal.warn(flags.overridden ?? [])
  const controller = new AbortController()
  const interrupt = () => controller.abort()
  // One thread can be broken out of its work by Ctrl-C alone: other signals must keep their default.
  const signals = threads === 1 ? ['SIGINT'] : ['SIGINT', 'SIGTERM', 'SIGHUP']
  for (const signal of signals) process.on(signal, interrupt)

  const cleanUps: (() => unknown)[] = [() => team.close()]
  const resources = {
    team,
    memoryBytes,
    isCapped: flags.memory !== undefined,
    scratch: flags.scratch,
    signal: controller.signal,
    onProgress: terminal.progress,
  }
  try {
    await command({ resources, terminal, defer: (cleanUp) => cleanUps.unshift(cleanUp) })
  } finally {
    terminal.clearProgress()
    team.skipCollections()
    for (const cleanUp of cleanUps) await cleanUp()
    for (const signal of signals) process.off(signal, interrupt)
  }
}
