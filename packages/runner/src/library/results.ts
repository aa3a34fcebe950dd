// The results of several algorithms on one graph.

import { UsageError } from '@graphmill/runtime'
import type { Request } from '../job/request.js'
import { titledColumns, titleOf } from '../job/several.js'
import { type SaveOptions, saveTable, VertexResult } from './result.js'

/** The outcome of running several algorithms at once. */
export interface Results<Runs = unknown> {
  /** The result of each, in the order in which they were named. */
  readonly runs: Runs
  /** Writes one table, with the column `id` and then one named after each algorithm. Resolves to any warnings. */
  save(path: string | URL, options?: SaveOptions): Promise<string[]>
  /** Closes each result. */
  close(): Promise<void>
  [Symbol.asyncDispose](): Promise<void>
}

export function resultsOf(requests: Request[], runs: VertexResult[]): Results {
  const titles = requests.map(({ name }) => titleOf(name))
  async function close(): Promise<void> {
    for (const result of runs) await result.close()
  }
  return {
    runs,
    save: (path, options = {}) =>
      saveTable(path, options, () => {
        if (options.format === 'graphalytics')
          throw new UsageError(
            "Graphalytics' format holds the values of one algorithm. Choose another.",
          )
        const all = runs.map(VertexResult.contentsOf)
        const columns = all.flatMap(({ table }, index) => titledColumns(titles[index], table))
        const [{ table, inputs }] = all
        return { table: { ...table, columns, hasGaps: false }, inputs }
      }),
    close,
    [Symbol.asyncDispose]: close,
  }
}
