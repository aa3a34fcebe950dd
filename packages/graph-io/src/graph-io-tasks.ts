// The entry that threads load.

export { checkStore, mergePatch } from '@graphmill/shard-format/internal'
export { buildInIdOrder } from './export/id-order.js'
export { writeGenerated } from './generate/generate-task.js'
export { prepareCount, prepareImport } from './import/import-task.js'
