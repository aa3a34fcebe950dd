// Tells of each step of a job as it ends.

import type { FrontEnd } from '@graphmill/runner/internal'
import { plural } from '@graphmill/runtime/internal'
import type { Context } from './context.js'
import { describeOutput } from './describe-output.js'
import { describeRun } from './present-result.js'
import { formatSeconds } from './terminal.js'

export function narrator({
  terminal,
  resources,
}: Context): Omit<FrontEnd<unknown>, 'bytesFor' | 'show'> {
  const { team, signal, onProgress } = resources
  return {
    signal,
    onProgress,
    onWarnings: (warnings) => terminal.warn(warnings),
    onChosen: (why) => terminal.inform(why),
    onRun({ job, result, engine, seconds: { compute, trials } }) {
      const { workers } = result.statistics
      const parallelism = workers
        ? plural(Number(workers), 'worker')
        : plural(team.threads, 'thread')
      const median = trials.length > 1 ? ` (the median of ${trials.length})` : ''
      terminal.inform(
        `Ran ${job.algorithm} on ${engine} with ${parallelism} in ${formatSeconds(compute)}${median}.`,
      )
      for (const line of describeRun(result)) terminal.inform(line)
    },
    onVerified: () => terminal.inform('Verified.'),
    onWritten(what, path, rows) {
      const written = rows === undefined ? `the ${what}` : plural(rows, 'row')
      for (const line of describeOutput(path, (name) => `Wrote ${written} to ${name}.`))
        terminal.inform(line)
    },
  }
}
