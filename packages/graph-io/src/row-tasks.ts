// The entry that threads load to write a result, which needs none of the readers.

export { writeRowBatch } from './results/row-batch.js'
