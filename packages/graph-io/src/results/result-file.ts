// Writes one row for each vertex, under the user's id, in id order.

import { type RunControl, type Team, UsageError } from '@graphmill/runtime'
import { didYouMean, type Message, option, STANDARD_OUTPUT, say } from '@graphmill/runtime/internal'
import { refusePackedOutput } from '../files/containers.js'
import { extensionOf, hasGzipSuffix } from '../files/input.js'
import {
  claimOutput,
  type Output,
  outputName,
  refuseBinaryToTerminal,
  whileRead,
} from '../files/output.js'
import { FormulaGuard } from '../text/fields.js'
import { RESULT_EXTENSIONS, RESULT_FORMATS, RESULT_WRITERS, type ResultFormat } from './list.js'
import type { ResultTable } from './table.js'

/** A result file that is claimed before the run, so that a bad path costs no time. */
export class ResultFile {
  readonly format: ResultFormat
  /** What `write` had to tell the user. */
  readonly warnings: Message[] = []
  private readonly staged: Output

  constructor(
    readonly path: string,
    format?: string,
    /** Whether an infinite value, such as the distance of an unreachable vertex, is left empty. */
    private readonly emptyUnreachable = false,
  ) {
    refusePackedOutput(path)
    const wanted = format?.toLowerCase() ?? (path === STANDARD_OUTPUT ? 'tsv' : extensionOf(path))
    const known = RESULT_FORMATS.find(
      (name) => name === wanted || RESULT_WRITERS[name].extensions.includes(wanted),
    )
    if (!known) {
      const problem = format
        ? `There is no result format "${format}"`
        : `The name ${path} shows no result format`
      throw new UsageError(
        say`${problem}.${didYouMean(format ?? '', RESULT_FORMATS)} End the name in ${RESULT_EXTENSIONS}, or pass ${option('outputFormat', RESULT_FORMATS.join('|'))}.`,
      )
    }
    if (emptyUnreachable && known === 'graphalytics') {
      throw new UsageError(
        say`Graphalytics has its own value for what is unreachable. Leave out ${option('emptyUnreachable')}.`,
      )
    }
    if (RESULT_WRITERS[known].isBinary) refuseBinaryToTerminal(path, known)
    this.format = known
    this.staged = claimOutput(path)
  }

  /** What writing it takes beyond an engine's estimate: nothing, in any format. */
  get extraBytes(): number {
    return 0
  }

  /** Writes the table and gives the file its name, with a team's help if there is one. Returns its warnings as text. */
  async write(table: ResultTable, control: RunControl & { team?: Team } = {}): Promise<string[]> {
    const { path, format, staged, emptyUnreachable } = this
    const { store, columns, hasGaps, attributes, rows } = table
    const options = { ...control, gzip: hasGzipSuffix(path) }
    const guard = new FormulaGuard()
    const writing = RESULT_WRITERS[format].write(
      staged.file,
      { store, columns, hasGaps, attributes, rows, emptyUnreachable },
      options,
      guard,
    )
    await whileRead(writing)
    staged.commit()
    const warnings = guard.warnings(outputName(path))
    this.warnings.push(...warnings)
    return warnings
  }

  /** Removes the file unless it was written whole. */
  discard(): void {
    this.staged.discard()
  }
}
