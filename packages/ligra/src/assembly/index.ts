// The hottest loops of the built-ins, in AssemblyScript, over plain lists. Each kernel's driver in
// ../compiled describes their arguments.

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
export { finishRanks, shareRanks, startRanks, sumShares } from './pagerank'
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
