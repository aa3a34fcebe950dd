// The files that a job writes. They are claimed before it starts, so that a bad path costs no time.

import { existsSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { ResultFile } from '@graphmill/graph-io'
import { EdgeFile, groupTableBytes, isReadThrough } from '@graphmill/graph-io/internal'
import { UsageError } from '@graphmill/runtime'
import { option, STANDARD_OUTPUT, say } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { JobOptions } from './request.js'

/** Whether another table than the result goes to standard output. */
export const sendsOther = ({ edgeOutput, groups }: JobOptions) =>
  [edgeOutput, groups].includes(STANDARD_OUTPUT)

export class Outputs {
  readonly result?: ResultFile
  readonly edges?: EdgeFile
  readonly groups?: ResultFile

  constructor(options: JobOptions, inputs: string[]) {
    const { output, outputFormat, emptyUnreachable, edgeOutput, groups, stream } = options
    const stray =
      outputFormat && !sendsOther(options) ? 'outputFormat' : emptyUnreachable && 'emptyUnreachable'
    if (stray && output === undefined)
      throw new UsageError(say`${option(stray)} needs ${option('output')}, the file to write.`)
    checkApart(options)
    for (const path of [output, edgeOutput, groups])
      if (path !== undefined) refuseToOverwrite(path, [...inputs, stream])
    // Standard output has no name to show a format.
    const formatOf = (path: string) =>
      path === STANDARD_OUTPUT && output === undefined ? outputFormat : undefined
    try {
      if (output !== undefined) this.result = new ResultFile(output, outputFormat, emptyUnreachable)
      if (edgeOutput !== undefined) this.edges = new EdgeFile(edgeOutput, formatOf(edgeOutput))
      if (groups !== undefined) this.groups = new ResultFile(groups, formatOf(groups))
    } catch (error) {
      this.discard()
      throw error
    }
  }

  /** What writing them takes beyond an engine's estimate. */
  bytesFor(graph: GraphInfo): number {
    const { edges, groups } = this
    return (edges?.bytesFor(graph) ?? 0) + (groups ? groupTableBytes(graph) : 0)
  }

  /** Removes those that were not written whole. */
  discard(): void {
    this.result?.discard()
    this.edges?.discard()
    this.groups?.discard()
  }
}

export function checkApart(options: JobOptions): void {
  const given = (['output', 'edgeOutput', 'groups'] as const).filter(
    (name) => options[name] !== undefined,
  )
  const paths = given
    .map((name) => options[name] as string)
    .map((path) => (path === STANDARD_OUTPUT ? path : resolve(path)))
  const second = paths.findIndex((path, index) => paths.indexOf(path) < index)
  if (second < 0) return
  const first = given[paths.indexOf(paths[second])]
  const rule =
    paths[second] === STANDARD_OUTPUT
      ? 'cannot share standard output. Name a file for one of them'
      : 'must be two files'
  throw new UsageError(say`${option(given[second])} and ${option(first)} ${rule}.`)
}

export function refuseToOverwrite(output: string, inputs: (string | undefined)[]): void {
  if (output === STANDARD_OUTPUT) return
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
