// For the sibling packages, which are released together. None of it is promised to users.

// Jobs, settings and results.

export type { ResultColumn } from '@graphmill/graph-io/internal'
export { columnOf, type VertexValues } from './columns.js'
export {
  type ChannelTraits,
  CODECS,
  type Codec,
  DIRECTIONS,
  type Direction,
  type EdgeChange,
  type ParameterValue,
  type PortableTraits,
  type Strategy,
  type Summary,
  type TopOrder,
} from './engine.js'
export { resultReader, resultReaderBytes, scanResult } from './result-file.js'
export {
  isAmongSources,
  missingSource,
  sourceRanks,
  sourcesBetween,
  sourceVertices,
  startingFrom,
} from './sources.js'
export { groupCountingBytes, topBatchBytes, topBatches } from './top.js'

// Defining an engine, whether it suits a job, and its prepared graph.

export {
  CHECKPOINTS,
  type EngineDefinition,
  MAX_PARTITIONS,
  PARTITIONS,
  strategy,
} from './definition.js'
export { PreparedBase, requireSupport } from './prepared-base.js'
export { lackOfSpace, layoutsOf, requireSpace } from './space.js'

// Loading and checking a user's program.

export {
  COUNT,
  checkNumber,
  checkResult,
  checkSettings,
  checkSummary,
  FLAG,
  FUNCTION,
  objectOf,
  oneOf,
  type ProgramApi,
  presentationOf,
  type Rule,
  TAKEN_BY_RESULTS,
} from './programs/checks.js'
export { type Imported, importModule, loadCompiler } from './programs/import-module.js'
export { contextOf, type OwnExport, ownTraits } from './programs/load-program.js'
export { blameProgram } from './programs/program-errors.js'

// Portable programs.

export { fingerprintFor } from './programs/attributes.js'
export { type Channel, COMBINERS } from './programs/channels.js'
export type { Phase, RecordRun } from './programs/record-program.js'
export { type Lane, type PortableProgram, Rules } from './programs/rules.js'
export { summarise } from './programs/summary.js'
export type { FinishedRun, View } from './programs/vertex-program.js'

// Their rounds, for which an engine only carries the messages.

export { ModeCounter } from './rounds/mode-counter.js'
export { ACTIVE, hasFlagsAfter, type Pass } from './rounds/pass.js'
export { type Carrier, positionOf, restorePosition, Schedule } from './rounds/schedule.js'
export type { Cursor, Steps } from './rounds/steps.js'
export { type Tally, tallyBytes, tallyFor } from './rounds/tally.js'
export { rowLength, Totals } from './rounds/totals.js'
export { lazily, newCursor, VERTICES_PER_STEP, VertexSide } from './rounds/vertex-side.js'

// Update programs.

export type {
  AnyUpdateProgram,
  EdgeField,
  EdgeList,
  Edges,
  FieldType,
  ListType,
} from './programs/update-program.js'
export {
  fieldsOf,
  isList,
  listItemBytes,
  UPDATE_API,
  type UpdateTraits,
} from './programs/update-shape.js'

// Slice programs.

export type { Reduction, Separator, SliceEdge, SliceWorker } from './programs/slice-program.js'
export type { AnySliceProgram, Fields } from './programs/slice-records.js'
export { SLICE_API, type SliceTraits } from './programs/slice-shape.js'
export { isTypeScript } from './typescript/compiled.js'
