// The files that a job writes. They are claimed before it starts, so that a bad path costs no time.

import { existsSync, statSync } from 'node:fs'
import { ResultFile } from '@graphmill/graph-io'
import { EdgeGroupFile, isReadThrough } from '@graphmill/graph-io/internal'
import { UsageError } from '@graphmill/runtime'
import { option, say } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { JobOptions } from './request.js'

export class Outputs {
  readonly result?: ResultFile
  readonly edges?: EdgeGroupFile

  constructor(options: JobOptions, inputs: string[]) {
    const { output, outputFormat, emptyUnreachable, edgeOutput, stream } = options
    const stray = (['outputFormat', 'emptyUnreachable'] as const).find((name) => options[name])
    if (stray && output === undefined)
      throw new UsageError(say`${option(stray)} needs ${option('output')}, the file to write.`)
    if (edgeOutput !== undefined && edgeOutput === output)
      throw new UsageError(say`${option('edgeOutput')} and ${option('output')} must be two files.`)
    for (const path of [output, edgeOutput])
      if (path !== undefined) refuseToOverwrite(path, [...inputs, stream])
    try {
      if (output !== undefined) this.result = new ResultFile(output, outputFormat, emptyUnreachable)
      if (edgeOutput !== undefined) this.edges = new EdgeGroupFile(edgeOutput)
    } catch (error) {
      this.discard()
      throw error
    }
  }

  /** What writing them takes beyond an engine's estimate. */
  bytesFor(graph: GraphInfo): number {
    return (this.result?.extraBytes ?? 0) + (this.edges?.bytesFor(graph) ?? 0)
  }

  /** Removes those that were not written whole. */
  discard(): void {
    this.result?.discard()
    this.edges?.discard()
  }
}

export function refuseToOverwrite(output: string, inputs: (string | undefined)[]): void {
  const identity = (path?: string) => {
    const stats =
      path !== undefined && existsSync(path) ? statSync(path, { bigint: true }) : undefined
    return stats && `${stats.dev}:${stats.ino}`
  }
  const target = identity(output)
  if (
    target &&
    inputs.some((input) => identity(input) === target || isReadThrough(output, input))
  ) {
    throw new UsageError(
      `${output} is also an input, and would be overwritten. Choose another name.`,
    )
  }
}
