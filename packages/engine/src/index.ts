export type { Engine, EngineSettings, Estimate, Job, PreparedGraph, Result } from './engine.js'
export { ProgramModule } from './programs/load-program.js'
export { defineProgram, type RecordProgram } from './programs/record-program.js'
export type { SliceProgram, SliceRun, SliceVertex } from './programs/slice-program.js'
export { defineSliceProgram, type SliceRecordProgram } from './programs/slice-records.js'
export type { UpdateProgram, UpdateRun, UpdateVertex } from './programs/update-program.js'
export type {
  ProgramContext,
  ProgramFactory,
  Vertex,
  VertexProgram,
} from './programs/vertex-program.js'
export { largestGroups, topVertices } from './top.js'
