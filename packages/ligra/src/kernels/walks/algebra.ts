// The operations on vectors that counts of walks are made of, in JavaScript and compiled.

import type { EdgeDirection } from '@graphmill/shard-format/internal'
import type * as pagerankLoops from '../../assembly/pagerank.js'
import type * as walkLoops from '../../assembly/walks.js'
import { type Steps, WHOLE } from '../../codecs/steps.js'
import { walkOf } from '../../codecs/walk.js'
import {
  type Arrays,
  arrayOf,
  built,
  type Declared,
  type Made,
  together,
} from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import { compiledLoops, listsOf } from '../../programs/compiled.js'
import {
  type Declaration,
  type ProgramInput,
  type ProgramOutput,
  withArrays,
} from '../../programs/kernel.js'
import { MAX_CHUNKS } from '../../ranges.js'

export type Vector = Float64Array

/** A value for each vertex, and then zeros: the compiled loops take four at a time, and read one for "no edge". */
export const VECTOR = arrayOf(Float64Array, ({ info }) => info.vertices + 4, 0)

/** With fewer vertices and arcs, a round costs less than its barriers, so one thread does it all. */
const WORK_FOR_ONE = 2 ** 16

type RangeLoop = (from: number, to: number) => number

interface Loops {
  multiplier(list: EdgeDirection, x: Vector, product: Vector, factor: number): RangeLoop
  combiner(x: Vector, a: number, y: Vector, b: number, z: Vector): RangeLoop
}

/** Its methods are collective, and give the same to the last bit on any number of threads. */
export class Algebra {
  readonly isAlone: boolean
  private readonly grain: number

  constructor(
    private readonly graph: LigraGraph,
    private readonly loops: Loops,
  ) {
    const { vertices, tuning, out } = graph
    this.isAlone = vertices + out.offsets[vertices] < WORK_FOR_ONE
    this.grain = 32 * Math.ceil(Math.max(tuning.chunkWork, vertices / MAX_CHUNKS) / 32)
  }

  /** Gives each vertex the weighted sum of `x` over one of its lists, times the factor. */
  multiply(list: EdgeDirection, x: Vector, product: Vector, factor: number): void {
    const { graph } = this
    const loop = this.loops.multiplier(list, x, product, factor)
    graph.thread.throwIfStopped()
    if (this.isAlone) loop(0, graph.vertices)
    else graph.sumOverRanges(list, loop)
  }

  /** Sets x to ax + by, and returns its dot product with z. */
  combine(x: Vector, a: number, y: Vector, b: number, z: Vector): number {
    return this.sum(this.loops.combiner(x, a, y, b, z))
  }

  dot(x: Vector, z: Vector): number {
    return this.combine(x, 1, x, 0, z)
  }

  /** Returns the sum of the new squares. */
  scale(x: Vector, factor: number): number {
    return this.combine(x, factor, x, 0, x)
  }

  fill(x: Vector, value: number): void {
    if (this.isAlone) x.fill(value, 0, this.graph.vertices)
    else this.graph.fill(x.subarray(0, this.graph.vertices), value)
  }

  /** Covers the vertices in even ranges, and adds up what the loop returns. */
  sum(loop: RangeLoop): number {
    const { graph, grain } = this
    if (this.isAlone) return loop(0, graph.vertices)
    return graph.sumOverChunks(Math.ceil(graph.vertices / grain), (chunk) =>
      loop(chunk * grain, Math.min(graph.vertices, (chunk + 1) * grain)),
    )
  }

  /** Of the threads' own values. */
  max(value: number): number {
    return this.isAlone ? value : this.graph.thread.max(value)
  }
}

const COMPILED = built(
  { loops: compiledLoops<typeof walkLoops & typeof pagerankLoops>() },
  (graph, { loops }): Loops => ({
    multiplier(list, { byteOffset: x }, { byteOffset: product }, factor) {
      const [offsets, targets] = listsOf(graph[list])
      const { byteOffset: weights = 0, BYTES_PER_ELEMENT: bytes } = graph[list].weights ?? {}
      return (from, to) => {
        if (bytes) loops.sumWeighted(from, to, offsets, targets, weights, bytes, x, product, factor)
        else loops.sumShares(from, to, offsets, targets, x, product, graph.vertices, factor)
        return 0
      }
    },
    combiner: (x, a, y, b, z) => (from, to) =>
      loops.combineVectors(from, to, x.byteOffset, a, y.byteOffset, b, z.byteOffset),
  }),
)

interface Operands {
  x: Vector
  product: Vector
  factor: number
}

const multiplying = (now: Operands): Steps => ({
  step: (sum, _vertex, other, weight) => sum + now.x[other] * weight,
  close(sum, vertex) {
    now.product[vertex] = now.factor * sum
    return 0
  },
})

const PLAIN = built({}, (graph): Loops => {
  const now: Operands = { x: new Float64Array(), product: new Float64Array(), factor: Number.NaN }
  const walks = {
    out: walkOf(graph.out.stored, multiplying, now),
    in: walkOf(graph.in.stored, multiplying, now),
  }
  return {
    multiplier(list, x, product, factor) {
      Object.assign(now, { x, product, factor })
      return (from, to) => walks[list](from, to, 0, WHOLE)
    },
    combiner: (x, a, y, b, z) => (from, to) => {
      let sum = 0
      for (let vertex = from; vertex < to; vertex++) {
        x[vertex] = a * x[vertex] + b * y[vertex]
        sum += x[vertex] * z[vertex]
      }
      return sum
    },
  }
})

/** A kernel's two methods, for code that makes no collective call but those of its algebra. */
export function onAlgebra<Given extends Arrays, Parameters>(
  reads: Omit<Declaration, 'run'>,
  arrays: Given,
  run: (input: ProgramInput<Parameters>, algebra: Algebra, arrays: Made<Given>) => ProgramOutput,
) {
  const methodWith = (loops: Declared<Loops>) => ({
    ...reads,
    run: withArrays({ loops, own: together(arrays) }, (input: ProgramInput<Parameters>, made) => {
      const algebra = new Algebra(input.graph, made.loops)
      const work = () => run(input, algebra, made.own as Made<Given>)
      return algebra.isAlone ? input.graph.thread.broadcast(work) : work()
    }),
  })
  return { ...methodWith(PLAIN), compiled: methodWith(COMPILED) }
}
