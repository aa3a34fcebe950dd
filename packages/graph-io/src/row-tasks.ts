// The entry that threads load to write a result, which needs none of the readers.

export { writeRowBatch } from './output/row-batch.js'
