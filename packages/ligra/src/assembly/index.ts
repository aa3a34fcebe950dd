// The hottest loops of the built-ins, in AssemblyScript, over plain lists. Each kernel's
// compiled.ts describes their arguments.

export {
  clear,
  listLevel,
  markLevel,
  probePull,
  pullLevel,
  pushAlone,
  pushLevel,
  resetSearch,
} from './bfs'
export { finishScores, shareScores, startScores, sumShares } from './pagerank'
export {
  collectDistances,
  emptyBuckets,
  lowestBucket,
  refillBuckets,
  relaxOwn,
  relaxShared,
  resetDistances,
  shareBucket,
} from './sssp'
export { findRoot, joinLists, joinSampled, labelByRank, sampleLists, tallyRoots } from './wcc'
