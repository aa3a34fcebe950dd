// Breadth-first search, from both ends of a path or around one vertex.

import type { EdgeCursor } from '@graphmill/shard-format/internal'
import { sortRange } from './neighbours.js'
import { Reached } from './reached.js'
import { type Ends, type Path, type Setting, VERTICES_PER_REPORT } from './search.js'

/** A label, a place among the reached, and one in the answer. */
export const HOP_BYTES_PER_VERTEX = 12
/** The edges of a larger frontier are estimated from so many of its vertices. */
const SAMPLES = 32
/** A larger frontier is sorted if the cache is short, so that it reads each block once. */
const FEW_VERTICES = 256
/** The trace tries the last frontier from the end vertex by vertex, unless the other has so many times fewer edges. */
const LOPSIDED = 16
/** Labels go up by 2 for each hop, and the trace sets their lowest bit. */
const HOP = 2

/** One end's search. Its frontier is a range of the reached vertices. */
interface Side {
  edges: EdgeCursor
  /** That of its frontier. */
  label: number
  start: number
  end: number
  /** About how many edges it has. */
  cost: number
}

export class HopSearch {
  private readonly reached: Reached
  /** `HOP` at the start and more for each hop from it, or the same negated for the end; 0 if not reached. */
  private readonly labels: Int32Array
  private readonly answer: Uint32Array
  private readonly sortsFrontiers: boolean

  constructor(private readonly setting: Setting) {
    const { arena, store } = setting
    this.reached = new Reached(arena, store.graph.vertices, 4, 4)
    this.labels = arena.take(Int32Array, this.reached.slots)
    this.answer = arena.take(Uint32Array, this.reached.vertices.length)
    this.sortsFrontiers = store.isShortOfCache
  }

  /** The ranks of the vertices within so many hops, ascending. */
  around(centre: number, edges: EdgeCursor, hops: number): Uint32Array {
    const { reached, answer } = this
    const side = this.begin(centre, edges, HOP)
    while (side.label <= HOP * hops && side.start < side.end) this.advance(side)
    for (let i = 0; i < reached.count; i++)
      answer[i] = this.setting.store.rankOfVertex(reached.vertices[i])
    return answer.subarray(0, reached.count).sort()
  }

  path({ from, to, forwards, backwards }: Ends): Path | undefined {
    const ahead = this.begin(from, forwards, HOP)
    const behind = this.begin(to, backwards, -HOP)
    for (let hasMet = false; !hasMet; ) {
      if (ahead.start === ahead.end || behind.start === behind.end) return undefined
      hasMet = this.advance(ahead.cost <= behind.cost ? ahead : behind)
    }
    if (LOPSIDED * ahead.cost <= behind.cost) this.takeOver(ahead, behind)
    const ranks = this.traceBack(from, to, ahead, behind)
    return { ranks, length: ranks.length - 1 }
  }

  clear(): void {
    this.reached.clear(this.labels, 1)
  }

  private begin(vertex: number, edges: EdgeCursor, label: number): Side {
    const { reached } = this
    const slot = reached.slotOf(vertex)
    reached.add(vertex, slot)
    this.labels[slot] = label
    return {
      edges,
      label,
      start: reached.count - 1,
      end: reached.count,
      cost: edges.degree(vertex),
    }
  }

  private costOf({ edges, start, end }: Side): number {
    const stride = Math.ceil((end - start) / SAMPLES)
    let sum = 0
    for (let index = start; index < end; index += stride)
      sum += Math.min(stride, end - index) * edges.degree(this.reached.vertices[index])
    return sum
  }

  /** Moves a frontier on by a hop. If it meets the other, it stays where it was, and this returns true. */
  private advance(side: Side): boolean {
    const { reached } = this
    const label = side.label + HOP * Math.sign(side.label)
    const start = reached.count
    for (let first = side.start; first < side.end; first += VERTICES_PER_REPORT) {
      if (this.expand(side.edges, first, Math.min(side.end, first + VERTICES_PER_REPORT), label))
        return true
      this.setting.report?.(reached.count)
    }
    side.label = label
    side.start = start
    side.end = reached.count
    if (this.sortsFrontiers && side.end - start > FEW_VERTICES)
      sortRange(reached.vertices, start, side.end)
    side.cost = this.costOf(side)
    return false
  }

  private expand(edges: EdgeCursor, first: number, end: number, label: number): boolean {
    const { reached, labels } = this
    for (let index = first; index < end; index++) {
      for (let more = edges.open(reached.vertices[index]); more; more = edges.next()) {
        const { targets, to } = edges
        for (let i = edges.from; i < to; i++) {
          const slot = reached.slotOf(targets[i])
          const found = labels[slot]
          if (found === 0) {
            reached.add(targets[i], slot)
            labels[slot] = label
          } else if ((found ^ label) < 0) return true
        }
      }
    }
    return false
  }

  /** Moves the meeting a hop towards the end: what the start's frontier touches of the other becomes its own. */
  private takeOver(ahead: Side, behind: Side): void {
    const { reached, labels } = this
    const [{ edges }, theirs] = [ahead, behind.label]
    ahead.label += HOP
    behind.label += HOP
    for (let index = ahead.start; index < ahead.end; index++) {
      for (let more = edges.open(reached.vertices[index]); more; more = edges.next()) {
        const { targets, to } = edges
        for (let i = edges.from; i < to; i++) {
          const slot = reached.slotOf(targets[i])
          if (labels[slot] === theirs) labels[slot] = ahead.label
        }
      }
    }
  }

  /**
   * Goes back from the end depth first, smallest id first, through the end's levels and on through
   * the start's. So it finds the path that a job's `target` does, though the search stopped at its
   * first meeting. The path grows from the front of `answer`, and a stack of ranks from its back.
   */
  private traceBack(from: number, to: number, ahead: Side, behind: Side): Uint32Array {
    const { answer, labels, reached } = this
    const { store } = this.setting
    const hops = (ahead.label - behind.label) / HOP - 1
    let [top, lowestTop] = [answer.length - 1, answer.length - 1]
    answer[top] = store.rankOfVertex(to)
    for (;;) {
      if (top === answer.length) throw new Error('The labels do not lead back to the start')
      const vertex = store.vertexOfRank(answer[top])
      const label = labels[reached.slotOf(vertex)] & ~1
      const step = label < 0 ? -label / HOP - 1 : hops + 1 - label / HOP
      answer[step] = answer[top++]
      if (label > 0 && step >= hops - 1) break
      const end = top
      top = this.stackLabelled(
        behind.edges,
        vertex,
        label === behind.label ? ahead.label : label - HOP,
        top,
      )
      lowestTop = Math.min(lowestTop, top)
      for (let i = top; i < end; i++) answer[i] = store.rankOfVertex(answer[i])
      sortRange(answer, top, end)
    }
    answer[hops] = store.rankOfVertex(from)
    answer.fill(0, Math.max(lowestTop, hops + 1))
    return answer.subarray(0, hops + 1).reverse()
  }

  /** Marks the neighbours that have a label, puts them on the stack, and returns its new top. */
  private stackLabelled(edges: EdgeCursor, vertex: number, label: number, oldTop: number): number {
    const { answer, labels, reached } = this
    let top = oldTop
    for (let more = edges.open(vertex); more; more = edges.next()) {
      const { targets, to } = edges
      for (let i = edges.from; i < to; i++) {
        const slot = reached.slotOf(targets[i])
        if (labels[slot] !== label) continue
        labels[slot] |= 1
        answer[--top] = targets[i]
      }
    }
    return top
  }
}
