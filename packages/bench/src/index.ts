export type { BenchOptions, Table } from './lab.js'
export {
  type BenchReport,
  EXPERIMENT_NAMES,
  type ExperimentName,
  runExperiment,
} from './run-experiment.js'
