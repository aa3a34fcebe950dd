// Strong components by Tarjan's depth-first search, with its stacks on disk.

import type { Sequential } from './sequential.js'

export const scc: Sequential = {
  stateBytes: 8,
  scratchBytes: 36,
  run(graph) {
    const { vertices } = graph.info
    /** 0 before a vertex is reached, then its place in the search, and at last -1 less its label. */
    const marks = graph.perVertex(Float64Array)
    /** The vertices whose component is not yet known. */
    const open = graph.stack()
    /** For each vertex above the current one: itself, its next arc, and the earliest place that it leads to. */
    const callers = graph.stack(Float64Array, 3)
    const [lists] = graph.open(['out'])
    let reached = 0

    function enter(vertex: number): number {
      graph.progress(reached)
      marks.set(vertex, ++reached)
      open.push(vertex)
      return reached
    }

    function close(root: number): void {
      const { size } = open
      let label = graph.rankOf(root)
      for (let member = open.pop(); member !== root; member = open.pop())
        label = Math.min(label, graph.rankOf(member))
      for (let index = open.size; index < size; index++) marks.set(open.at(index), -1 - label)
    }

    function search(start: number): void {
      let vertex = start
      let arc = lists.start(vertex)
      for (let earliest = enter(vertex), end = lists.start(vertex + 1); ; ) {
        if (arc < end) {
          const target = lists.targets.get(arc++)
          const mark = marks.get(target)
          if (mark > 0 && mark < earliest) earliest = mark
          if (mark !== 0) continue
          callers.push(vertex)
          callers.push(arc)
          callers.push(earliest)
          vertex = target
          arc = lists.start(vertex)
          earliest = enter(vertex)
        } else {
          if (earliest === marks.get(vertex)) close(vertex)
          if (callers.size === 0) return
          earliest = Math.min(earliest, callers.pop())
          arc = callers.pop()
          vertex = callers.pop() >>> 0
        }
        end = lists.start(vertex + 1)
      }
    }

    for (let vertex = 0; vertex < vertices; vertex++) if (marks.get(vertex) === 0) search(vertex)
    return (vertex) => -1 - marks.get(vertex)
  },
}
