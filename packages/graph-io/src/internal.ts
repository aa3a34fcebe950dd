// For the sibling packages, which are released together. None of it is promised to users.

export { type EdgeList, NotPlainError, planEdgeList, readEdgeListShare } from './edge-list.js'
export {
  EXPORT_FORMATS,
  type ExportOptions,
  type ExportReport,
  exportFormat,
  exportGraph,
} from './export/export-graph.js'
export { FORMAT_NAMES, type FormatName } from './formats.js'
export {
  GENERATOR_DEFAULTS,
  type GenerateOptions,
  generateGraph,
} from './generate/generate-graph.js'
export { GENERATORS, type GeneratorSpec } from './generate/models.js'
export {
  type ImportOptions,
  type ImportReport,
  importGraph,
  type Resources,
} from './import-graph.js'
export { displayName, STANDARD_INPUT } from './input/opener.js'
export {
  type Edge,
  type EdgeArrays,
  type Edges,
  type Id,
  spoolEdges,
  spoolVertices,
  type Vertices,
} from './input/spool.js'
export { EdgeGroupFile } from './output/edge-groups.js'
export {
  RESULT_FORMATS,
  type ResultColumn,
  ResultFile,
  type ResultFormat,
  type ResultTable,
} from './output/results.js'
export { DECIMAL_MARKS, ORDER_CHOICES, type ReadOptions } from './read-options.js'
export { TemporaryStore } from './temporary-store.js'
export { readChanges } from './update/change-stream.js'
export {
  type UpdateOptions,
  type UpdateReport,
  updateStore,
} from './update/update-store.js'
export { verifyStore } from './verify-store.js'
