// For the sibling packages, which are released together. None of it is promised to users.

// Names and defaults, for help texts and for checking options.

export { indexOfName } from './condition/filter.js'
export {
  DECIMAL_MARKS,
  ORDER_CHOICES,
  READ_OPTIONS,
  refuseForStore,
} from './contract/read-options.js'
export {
  EXPORT_FORMATS,
  exportBytes,
  exportFormat,
  refuseValuesBeside,
} from './export/export-graph.js'
export { FORMAT_NAMES, FORMATS } from './formats/list.js'
export { GENERATED_FORMATS, GENERATOR_DEFAULTS } from './generate/generate-graph.js'
export { GENERATORS, type GeneratorSpec } from './generate/models.js'
export { EDGE_RESULT_EXTENSIONS, RESULT_EXTENSIONS, RESULT_FORMATS } from './results/list.js'
export { checkPartOptions, choosesPart, PART_OPTIONS, type PartOptions } from './select/options.js'

// Opening a graph for a job, from a file or from code.

export type { Resources } from './base/resources.js'
export { isReadThrough } from './files/finding/overwriting.js'
export { isStoreFolder } from './files/finding/store-folder.js'
export { openWaiting } from './files/open-waiting.js'
export { displayName, STANDARD_INPUT } from './files/opener.js'
export {
  type Edge,
  type EdgeArrays,
  type Id,
  spoolEdges,
  spoolVertices,
  type VertexAttributes,
  type Vertices,
} from './import/spool.js'
export { TemporaryStore } from './store/temporary-store.js'

// Reading without a store: an edge list in shares, or a stream of changes.

export {
  type EdgeList,
  NotPlainError,
  planEdgeList,
  readEdgeListShare,
} from './import/edge-list-shares.js'
export { ranksListedIn } from './import/vertex-list.js'
export { readChanges } from './store/change-stream.js'
export { identityOf } from './table/layout.js'

// Results.

export {
  claimOutput,
  type Output,
  outputName,
  wasOutputCutShort,
  whileRead,
} from './files/output.js'
export { SequentialWriter } from './files/sequential-writer.js'
export { ColumnSpool } from './results/column-spool.js'
export { EdgeFile, type EdgeRows } from './results/edge-file.js'
export { groupTable, groupTableBytes } from './results/groups.js'
export type { ResultFormat } from './results/list.js'
export { NamesAhead } from './results/names-ahead.js'
export type { ResultColumn, ResultTable } from './results/table.js'
