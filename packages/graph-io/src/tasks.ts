import type { Task } from '@graphmill/runtime/internal'
import type * as exported from './graph-io-tasks.js'
import type { RowBatch } from './output/row-batch.js'

type Exported = typeof exported

function task<Name extends keyof Exported>(
  name: Name,
): Task<Parameters<Exported[Name]>[1], ReturnType<Exported[Name]>> {
  return { module: new URL('./graph-io-tasks.js', import.meta.url).href, name }
}

export const IMPORT_TASK = task('importPlan')
export const REORDER_TASK = task('buildInIdOrder')
export const GENERATE_TASK = task('writeGenerated')
export const MERGE_TASK = task('mergePatch')
export const CHECK_TASK = task('checkStore')
export const ROWS_TASK: Task<RowBatch, number> = {
  module: new URL('./row-tasks.js', import.meta.url).href,
  name: 'writeRowBatch',
}
