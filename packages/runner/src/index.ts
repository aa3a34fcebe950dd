// The graphmill library. Programs written against these exports must keep working.

export type {
  ProgramContext,
  RecordProgram,
  SliceProgram,
  UpdateProgram,
  VertexProgram,
} from '@graphmill/engine'
export { defineProgram, defineSliceProgram, type SliceRecordProgram } from '@graphmill/engine'
export type { Edges } from '@graphmill/graph-io'
export type { Edge, EdgeArrays, Id, Vertices } from '@graphmill/graph-io/internal'
export type { LigraProgram } from '@graphmill/ligra'
export { GraphmillError, type Progress } from '@graphmill/runtime'
export type { GraphSource } from './job/sources.js'
export type { AlgorithmName, AlgorithmOptions, ResultOf, Summaries } from './library/algorithms.js'
export type { GraphFacts } from './library/facts.js'
export { type Graph, open, run } from './library/graph.js'
export type { BuiltInOptions, OpenOptions, ProgramOptions, RunOptions } from './library/options.js'
export type { Reader } from './library/reader.js'
export type { Result, Row } from './library/result.js'
export type { Results } from './library/results.js'
export { importGraph, updateStore } from './library/stores.js'
