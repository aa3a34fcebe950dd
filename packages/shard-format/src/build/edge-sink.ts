import { type Arena, copyBytes } from '@graphmill/runtime/internal'
import type { IdSpelling } from '../schema/integer-ids.js'
import { strideOf, weightsOf } from './arcs.js'
import { IdStage, MAX_NAMED_EDGES } from './id-stage.js'
import { type IdBatch, IdTable } from './id-table.js'
import type { BuildLoops } from './loops.js'
import type { Spill, SpillAddress } from './spill.js'

const MAX_BLOCK_RECORDS = 2 ** 16
const MAX_DIGITS = 10

/** Up to a few thousand records in the spool. */
export interface Block extends SpillAddress {
  count: number
}

/** Declared vertices, one word each. */
export interface VertexBlock extends Block {
  side: number
}

/** Edges whose ends are numbers within a batch of ids. */
export interface NamedBatch {
  ids: IdBatch
  blocks: Block[]
}

/** What one thread's sink has written. */
export interface SinkContents {
  /** Edges whose ends are the ids themselves. */
  edges: Block[]
  vertices: VertexBlock[]
  named: NamedBatch[]
  /** The largest id in `edges` and `vertices` on each side, or -1. */
  largest: [number, number]
  examples: Partial<Record<IdSpelling, string>>
}

/** Where a reader puts the edges and vertices of a file, in any order. */
export type GraphSink = Pick<
  EdgeSink,
  'stride' | 'targetSide' | Extract<keyof EdgeSink, `add${string}`>
>

class RecordBuffer {
  readonly weights: Float64Array
  used = 0

  constructor(readonly words: Uint32Array) {
    this.weights = weightsOf(words)
  }
}

/** One thread's sink, which writes blocks to the spool. */
export class EdgeSink {
  /** The words of a record: a source and a target, and an f64 if weights are kept. */
  readonly stride: number
  /** 1 in a bipartite graph, else 0. */
  readonly targetSide: number
  readonly blockRecords: number
  private readonly contents: SinkContents
  private readonly plain: RecordBuffer
  private readonly named: RecordBuffer
  private readonly declared: RecordBuffer
  private readonly results: Uint32Array
  private readonly stage: IdStage
  private readonly table: IdTable
  private declaredSide = 0
  /** The side of the vertices on the stage, or undefined if it has edges. */
  private stagedSide: number | undefined
  private namedBlocks: Block[] = []

  constructor(
    private readonly loops: BuildLoops,
    private readonly spool: Spill,
    arena: Arena,
    { weighted, bipartite }: { weighted: boolean; bipartite: boolean },
  ) {
    this.stride = strideOf(weighted)
    this.targetSide = bipartite ? 1 : 0
    this.blockRecords = Math.min(MAX_BLOCK_RECORDS, Math.floor(arena.freeBytes / 512) * 2)
    const buffer = (stride: number) =>
      new RecordBuffer(arena.take(Uint32Array, this.blockRecords * stride))
    this.plain = buffer(this.stride)
    this.named = buffer(this.stride)
    this.declared = buffer(1)
    this.results = arena.take(Uint32Array, 2)
    this.stage = new IdStage(arena)
    this.table = new IdTable(loops, this.stage, arena)
    const { examples } = this.table
    this.contents = { edges: [], vertices: [], named: [], largest: [-1, -1], examples }
  }

  /** For integer ids in [0, 2^32), the fast way. */
  addEdge(source: number, target: number, weight: number): void {
    const { plain } = this
    const { words, used } = plain
    words[used] = source
    words[used + 1] = target
    if (this.stride === 4) plain.weights[(used >> 1) + 1] = weight
    plain.used = used + this.stride
    if (plain.used === words.length) this.flushPlain()
  }

  /** Many of `addEdge`, as records. */
  addEdges({ buffer, byteOffset, length }: Uint32Array): void {
    const { plain } = this
    const { words } = plain
    for (let done = 0; done < length; ) {
      const some = Math.min(length - done, words.length - plain.used)
      const to = words.byteOffset + 4 * plain.used
      copyBytes(words.buffer, to, buffer, byteOffset + 4 * done, 4 * some)
      done += some
      plain.used += some
      if (plain.used === words.length) this.flushPlain()
    }
  }

  /** For any ids, as UTF-8 without NUL, of at most `MAX_ID_BYTES`. */
  addNamedEdge(
    bytes: Uint8Array,
    sourceStart: number,
    sourceEnd: number,
    targetStart: number,
    targetEnd: number,
    weight: number,
  ): void {
    const { stage } = this
    this.makeRoom(undefined, 2, sourceEnd - sourceStart + targetEnd - targetStart)
    stage.weights[stage.count >> 1] = weight
    stage.add(bytes, sourceStart, sourceEnd)
    stage.add(bytes, targetStart, targetEnd)
  }

  /** Many of `addNamedEdge`, within the limits in id-stage.ts. Each has four numbers in `spans`. */
  addNamedEdges(bytes: Uint8Array, spans: Uint32Array, weights: Float64Array): void {
    const { stage } = this
    this.makeRoom(undefined, spans.length / 2, bytes.length)
    if (this.stride === 4) stage.weights.set(weights, stage.count >> 1)
    stage.addAll(bytes, spans)
  }

  /** `side` is 1 for the right side of a bipartite graph, else 0. */
  addVertex(id: number, side: number): void {
    const { declared } = this
    if (side !== this.declaredSide || declared.used === declared.words.length) this.flushDeclared()
    this.declaredSide = side
    declared.words[declared.used++] = id
    this.noteLargest(side, id)
  }

  addNamedVertex(bytes: Uint8Array, start: number, end: number, side: number): void {
    this.makeRoom(side, 1, end - start)
    this.stage.add(bytes, start, end)
  }

  /** Writes out the plain records, and says whether any id needed the table. */
  flush(): SinkContents & { hasNamed: boolean } {
    this.flushStage()
    this.flushPlain()
    this.flushDeclared()
    return { ...this.contents, hasNamed: this.contents.named.length + this.table.count > 0 }
  }

  /** Moves a plain block of any thread, in place, into this thread's batch of ids. */
  internEdges(block: Block): void {
    const records = this.plain.words.subarray(0, block.count * this.stride)
    this.spool.read(records, block)
    this.internIntegers(records, 2 * block.count, undefined)
    this.spool.write(records, block)
    this.namedBlocks.push(block)
  }

  internVertices(block: VertexBlock): void {
    const ids = this.declared.words.subarray(0, block.count)
    this.spool.read(ids, block)
    this.internIntegers(ids, block.count, block.side)
  }

  /** Writes out the last batch. The sink's memory is free afterwards. */
  finishNamed(): Pick<SinkContents, 'named' | 'examples'> {
    if (this.table.count > 0) this.closeBatch()
    const { named, examples } = this.contents
    return { named, examples }
  }

  private internIntegers(words: Uint32Array, count: number, side: number | undefined): void {
    const { text, spans } = this.stage
    const width = side === undefined ? 4 * this.stride : 8
    if (!this.table.hasRoom(count, count * MAX_DIGITS)) this.closeBatch()
    for (let first = 0; first < count; first += 2 * MAX_NAMED_EDGES) {
      const some = Math.min(2 * MAX_NAMED_EDGES, count - first)
      const at = words.byteOffset + (first / 2) * width
      this.loops.spellIntegers(at, some, width, text.byteOffset, spans.byteOffset)
      this.intern(some, side, at, width)
    }
  }

  private intern(count: number, side: number | undefined, numbers: number, width: number): void {
    const sides = side === undefined ? 2 * this.targetSide : 3 * side
    this.table.intern({ count, sides, areDeclared: side !== undefined, numbers, width })
  }

  private makeRoom(side: number | undefined, ids: number, bytes: number): void {
    if (side !== this.stagedSide || !this.stage.hasRoom(ids, bytes)) this.flushStage()
    this.stagedSide = side
  }

  private flushStage(): void {
    const { stage, named, stride, stagedSide } = this
    const { count } = stage
    if (count === 0) return
    if (!this.table.hasRoom(count, stage.idBytes)) this.closeBatch()
    // Nobody needs the numbers of vertices, so they go where the weights would.
    if (stagedSide !== undefined) this.intern(count, stagedSide, stage.weights.byteOffset, 8)
    else {
      if (named.used + (count / 2) * stride > named.words.length) this.flushNamed()
      this.intern(count, undefined, named.words.byteOffset + 4 * named.used, 4 * stride)
      for (let edge = 0; stride === 4 && edge < count / 2; edge++)
        named.weights[named.used / 2 + 2 * edge + 1] = stage.weights[edge]
      named.used += (count / 2) * stride
    }
    stage.clear()
  }

  private write(buffer: RecordBuffer, stride: number): Block {
    const count = buffer.used / stride
    buffer.used = 0
    return { ...this.spool.append(buffer.words.subarray(0, count * stride)), count }
  }

  private noteLargest(side: number, id: number): void {
    this.contents.largest[side] = Math.max(this.contents.largest[side], id)
  }

  private flushPlain(): void {
    const { plain, stride, results } = this
    if (plain.used === 0) return
    this.loops.largestEnds(
      plain.words.byteOffset,
      plain.used / stride,
      4 * stride,
      results.byteOffset,
    )
    this.noteLargest(0, results[0])
    this.noteLargest(this.targetSide, results[1])
    this.contents.edges.push(this.write(plain, stride))
  }

  private flushDeclared(): void {
    if (this.declared.used === 0) return
    this.contents.vertices.push({ ...this.write(this.declared, 1), side: this.declaredSide })
  }

  private flushNamed(): void {
    if (this.named.used > 0) this.namedBlocks.push(this.write(this.named, this.stride))
  }

  private closeBatch(): void {
    this.flushNamed()
    this.contents.named.push({ ids: this.table.spillTo(this.spool), blocks: this.namedBlocks })
    this.namedBlocks = []
  }
}
