// For the command and the benchmarks, which are released together with this. None of it is promised to users.

// The engines, and the options of a run.

export { chooseEngine, enginesFor, offersFor } from './engines/choose.js'
export { ENGINES } from './engines/list.js'
export { AUTO, ENGINE_CHOICE, ENGINE_OPTIONS } from './engines/options.js'
export {
  ALGORITHM_OPTIONS,
  checkRequest,
  isModulePath,
  type JobOptions,
  type Request,
  WITH_GROUPS,
} from './job/request.js'

// A job, from opening its graph to its top list.

export { type FoundPath, findPath, questionsOn } from './job/ask.js'
export { attributeCell, shownAttributes } from './job/attributes.js'
export { joinMpi } from './job/edge-list-in-place.js'
export { type Bytes, estimatesFor } from './job/estimates.js'
export { exportWith } from './job/export.js'
export type { FrontEnd, Outcome, Ranks } from './job/front-end.js'
export { Outputs, refuseToOverwrite } from './job/outputs.js'
export { runOnce, runSeveral, withValuesOf } from './job/run.js'
export { Session } from './job/session.js'
export { checkEach, checkSeveral } from './job/several.js'
export { type TopRow, topBytes, topRows } from './job/top.js'
export { namesAlong } from './job/tracing.js'

// For calls of the library that packages above this one add.

export { type CallOptions, jobOptionsOf, runOptionsOf } from './library/front-end.js'
export { type AlgorithmsOptions, type Module, withSessionOf } from './library/graph.js'
export { inLibraryTerms, libraryCall, RUN_NAMES } from './library/options.js'
