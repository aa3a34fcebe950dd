export type { ResultColumn, ResultTable } from '@graphmill/graph-io'
export { columnOf, type VertexValues } from './columns.js'
export type {
  Engine,
  EngineSettings,
  Estimate,
  Job,
  ParameterValue,
  PreparedGraph,
  Result,
  Summary,
  TopOrder,
} from './engine.js'
export { blameProgram, programName } from './program-errors.js'
export { largestGroups, type RankedValue, topVertices } from './top.js'
