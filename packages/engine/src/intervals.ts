// What the engines that sweep over intervals share. For engines, not for their users.

export { Frame, lowerBound, type Span } from './intervals/frame.js'
export {
  createIntervalEngine,
  type IntervalEngineSpec,
} from './intervals/interval-engine.js'
export { type BuiltIn, type IntervalTask, intervalTask } from './intervals/interval-task.js'
export {
  type EdgeNeeds,
  type IntervalProgram,
  type IntervalTuning,
  runTasks,
  type Sweep,
  type SweepContext,
  type Task,
  type Workload,
} from './intervals/sweep.js'
export type { AnyUpdateProgram } from './programs/update-program.js'
