// For the sibling packages, which are released together. None of it is promised to users.

// What a store is.

export {
  ATTRIBUTE_TYPES,
  type AttributeInfo,
  type AttributeType,
  arcCount,
  type DegreeSummary,
  type EdgeDirection,
} from './schema/graph-info.js'
export {
  MAX_ATTRIBUTE_BYTES,
  MAX_ATTRIBUTE_NAME_BYTES,
  MAX_ATTRIBUTES,
  MAX_EDGES,
  MAX_ID_BYTES,
  MAX_VERTICES,
} from './schema/limits.js'
export {
  DATA_FOLDER,
  expectedFiles,
  type FileName,
  MANIFEST_NAME,
  type StoreContents,
  structureFiles,
} from './schema/manifest.js'

// Reading one. The public entry has `StoreReader` only as a type.

export { checkStore, type StoreCheck } from './check.js'
export type { StoreFile } from './files/checked-file.js'
export { forEachChecksum } from './files/checksums.js'
export type { HeldColumns } from './files/held-columns.js'
export { PageCache } from './files/page-cache.js'
export {
  type Attribute,
  type AttributeValue,
  attributeBytes,
  spellAttribute,
} from './read/attributes.js'
export { CachedReader, type LoadedFiles } from './read/cached-reader.js'
export type { EdgeCursor } from './read/edge-cursor.js'
export { IdDictionary, isIntegerId, rankFinder, SIDE_NAMES } from './read/id-dictionary.js'
export { holdIds, idBytes, sealIds } from './read/ids-only.js'
export { openHandle, versionOfStore } from './read/store.js'
export {
  baseOf,
  type StoredAdjacency,
  type StoreHandle,
  StoreReader,
  scatteredReader,
  structureBytes,
} from './read/store-reader.js'

// Building one.

export { DUPLICATE_RULES, type DuplicateRule } from './build/arcs.js'
export {
  type BuildLocation,
  type BuildOptions,
  type BuildResult,
  buildStore,
} from './build/build-store.js'
export { leastDiskBytes } from './build/disk-needs.js'
export type { GraphSink } from './build/edge-sink.js'
export { MAX_NAMED_BYTES, MAX_NAMED_EDGES } from './build/id-stage.js'
export { poolMemory } from './build/memory-pool.js'
export type { OrderChoice } from './build/vertex-order.js'
export { claimBuildMemory, garbageBytesOf, leastBuildBytes } from './build/workspace.js'
export { chooseNumbers, reorderingBytes } from './reorder/choose-numbers.js'
export { writeReordered } from './reorder/write-reordered.js'
export { type DraftOptions, StoreDraft } from './store-draft.js'

// Its attributes, and parts of it.

export type { Overlay } from './attributes/overlay.js'
export { writeAttributes } from './attributes/write-attributes.js'
export { type KeptWeights, keepsWeight } from './part/kept-weights.js'
export { newScanner, Part } from './part/part.js'
export { bitsIn, VertexSet } from './part/vertex-set.js'
export { writePart } from './part/write-part.js'

// Updating one.

export { firstWhere, Insertions } from './patch/insertions.js'
export { type Edits, type Patch, patchBytes, writePatch } from './patch/patch.js'
export { addVertices, type NewIds } from './updates/add-vertices.js'
export { bufferChanges, bufferingNeeds, changedEdges } from './updates/buffer-changes.js'
export { mergePatch, writeOverlaid } from './updates/merge.js'
export { rewriteStore } from './updates/rewrite/rewrite-store.js'
export type { Changes, EdgeTally, WeightRule } from './updates/rules.js'

// What engines keep on disk: layouts, slices and checkpoints.

export {
  type RecordReader,
  type RecordWriter,
  readSealed,
  writeSealed,
} from './files/sealed-file.js'
export {
  ColumnFile,
  DamagedLayoutError,
  type LayoutLocation,
  PAGE_BYTES,
  type Placement,
  placePages,
  VerifiedPages,
  verifiedPageWords,
} from './layouts/column-file.js'
export {
  hasLayout,
  layoutDisk,
  layoutPath,
  type OpenLayout,
  OUTLASTS_UPDATES,
  openLayout,
  reclaimInStore,
  removeOldest,
  storePathOf,
} from './layouts/layout-cache.js'
export { ListScanner, type StretchVisitor } from './layouts/list-scanner.js'
export { SimpleScanner } from './layouts/simple-scanner.js'
