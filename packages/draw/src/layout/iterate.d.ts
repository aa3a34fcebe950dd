// The library's own step, which works on two arrays and so needs no object for each vertex and edge.
declare module 'graphology-layout-forceatlas2/iterate.js' {
  export default function iterate(
    settings: Record<string, number | boolean>,
    nodes: Float64Array,
    edges: Float64Array,
  ): void
}
