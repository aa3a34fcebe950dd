// The hot loops of reading and writing tables, in AssemblyScript. ../base/loops.ts describes their arguments.

export { readIntegerRows, readPlainRows } from './rows'
export { writeRows } from './write-rows'
