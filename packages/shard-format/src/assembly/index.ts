// The hot loops, in AssemblyScript. The arguments of the builder's are described in ../build/loops.ts.

export { checksumPages, startChecksums } from './checksum'
export { mergeIds } from './id-merge'
export { placeIds, sortIdLevel, startIdSort, writeIdRun } from './id-sort'
export { internIds, nextUnusualId, rehashIds, spellIntegers } from './id-table'
export { binDegrees, listOffsets, mergeWeights, sortIntoLists, widenArcs } from './lists'
export {
  addTallies,
  classifySlots,
  clear,
  countLocal,
  largestEnds,
  listIds,
  numberSlots,
  placeByClass,
  tallyEnds,
  tallyInBytes,
  translate,
} from './numbering'
export { indexSplitters, scatterBackward, scatterForward } from './scatter'
