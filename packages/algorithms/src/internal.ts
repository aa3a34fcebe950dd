// For the sibling packages, which are released together. None of it is promised to users.

// The definitions, and the types that follow from them.

export {
  ALGORITHM_NAMES,
  ALGORITHMS,
  type AlgorithmParameters,
  algorithmOf,
  defaultsOf,
  isAlgorithm,
  type KindOf,
  type OptionsOf,
  type SummaryOfAlgorithm,
} from './catalogue.js'
export type { AnyAlgorithm } from './shared/algorithm.js'
export type { Ranking } from './shared/ranking.js'

// Making and checking a job.

export {
  describeOptions,
  findAlgorithm,
  findSources,
  findVertex,
  jobOn,
  nearestAlgorithm,
  type Options,
} from './jobs.js'
export { VerificationError } from './shared/check.js'
export { verificationBytes, verifyShortestPaths } from './verify.js'

// What follows a search.

export { parentBytes } from './parents.js'
export { pathBytes, traceBackInto } from './paths.js'
export type { RankedPath } from './tracing/yen.js'

// Running a built-in as a portable program.

export { portable as portableBfs } from './bfs/portable.js'
export { isPortable, portableNeedsOf, portableRules } from './portable.js'
export { portable as portableWcc } from './wcc/portable.js'

// What a kernel must share with its algorithm's verifier or portable program.

export { addLogs } from './betweenness/portable.js'
export { areEquallyLong, betweennessSources } from './betweenness/sources.js'
export { isHeldOut } from './cf/model.js'
export { pagerankRoundLimit } from './pagerank/parameters.js'
export { vanishingWeights } from './pagerank/portable.js'
export { mostHops } from './search/parameters.js'
export { lot } from './shared/chance.js'
export { listsAlong } from './shared/parameters.js'
export { type Measure, mostAlike } from './similar/measures.js'
export { negativeCycle } from './sssp/portable.js'

// What the engines' own kernels share.

export { Mean } from './cf/mean.js'
export {
  equationLength,
  FactorSolver,
  factorNames,
  initialFactor,
  type RatingScale,
} from './cf/solver.js'
export { CLOSENESS, type DistanceMeasure, HARMONIC, otherSamples } from './closeness/estimate.js'
export { noCycle } from './eigenvector/errors.js'
export { KATZ_PROOF, katzAlpha, katzDiverges, katzTolerance } from './katz/convergence.js'
export { chooseSamples, sampleBytes } from './shared/samples.js'
export { heaviestWeight, WALK_ROUND_LIMIT, weightsTooFarApart } from './shared/walks.js'
export { PivotCounter, usefulMatrixBytes } from './triangles/pivot-counter.js'
export {
  ampleDegree,
  cornerRules,
  hubPlaces,
  MAX_PLACES,
  PIVOT_ROUNDS,
  type Pivots,
  SHORT_LIST,
  tidyList,
} from './triangles/pivots.js'
