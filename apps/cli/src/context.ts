// What a command runs with, and the clean-up that follows it however it ends.

import { tmpdir } from 'node:os'
import type { Resources } from '@graphmill/graph-io/internal'
import { type Progress, Team } from '@graphmill/runtime'
import {
  allowance,
  availableMemory,
  noticeSignals,
  reclaim,
  watchedQueue,
  watchIfLarge,
} from '@graphmill/runtime/internal'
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
  const { memoryBytes, ...size } = allowance(flags.memory ?? availableMemory(), flags.threads)
  const team = new Team({
    ...size,
    breakOnSigint: !watchedQueue(),
  })
  const terminal = await Terminal.open(flags)
  terminal.warn(flags.overridden ?? [])

  const cleanUps: (() => unknown)[] = [() => team.close()]
  const resources = {
    team,
    memoryBytes,
    isCapped: flags.memory !== undefined,
    scratch: flags.scratch,
    onProgress(progress: Progress) {
      noticeSignals()
      if (flags.memory === undefined) watchIfLarge()
      terminal.progress(progress)
    },
  }
  try {
    await command({ resources, terminal, defer: (cleanUp) => cleanUps.unshift(cleanUp) })
  } finally {
    terminal.clearProgress()
    team.skipCollections()
    for (const cleanUp of cleanUps) await cleanUp()
  }
}
