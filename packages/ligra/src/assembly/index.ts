// The hottest loops of the built-ins, in AssemblyScript, over plain lists. An array is passed as its
// `byteOffset` in the heap, and most loops cover the vertices `from` up to `to`.

export * from './bfs'
export * from './closeness'
export * from './kcore'
export * from './near-far'
export * from './pagerank'
export * from './sssp'
export * from './walks'
export * from './wcc'
