// The hot loops of reading and writing tables, in AssemblyScript. ../base/loops.ts describes their arguments.

export { packColumnEdges } from './column-edges'
export { addDeltas, lookUpSpans, spanFixed, spanPrefixed, unpackBits } from './column-values'
export { decodeLz4Block } from './lz4'
export { readIntegerRows, readPlainRows } from './rows'
export { decodeSnappy } from './snappy'
export { encodeSnappy } from './snappy-encoder'
export { writeRows } from './write-rows'
export { decodeZstdBlock } from './zstd'
