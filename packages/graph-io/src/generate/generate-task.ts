import { gzipSync } from 'node:zlib'
import type { Thread } from '@graphmill/runtime'
import { File, limitGarbage, Random, sendFromTask } from '@graphmill/runtime/internal'
import { LF } from '../base/bytes.js'
import { writeDigits } from '../text/numbers.js'
import { type GeneratorSpec, modelOf } from './models.js'

/** Part of what a seed means: each block draws from its own stream. */
const BLOCK_EDGES = 2 ** 16
const MAX_LINE_BYTES = 26
const MAX_WEIGHT = 255

export interface GenerateJob {
  spec: GeneratorSpec
  /** Absent for standard output. */
  file?: Pick<File, 'path' | 'descriptor'>
  separator: number
  gzip: boolean
  /** What each thread may leave to the collector, since zlib makes new buffers for each block. */
  garbageBytes: number
}

/** Each round, every thread spells out one block, and the blocks are written in order. Returns false if the reader left first. */
export function writeGenerated(thread: Thread, job: GenerateJob): boolean {
  const { spec, separator } = job
  const file = job.file && new File(job.file.path, job.file.descriptor)
  const model = modelOf(spec)
  const text = new Uint8Array(BLOCK_EDGES * MAX_LINE_BYTES)
  const ends = new Uint32Array(2)

  function spell(block: number): Uint8Array {
    // Weights have their own stream, so that asking for them leaves the edges as they are.
    const [edgeRandom, weightRandom] = [0, 1].map(
      (stream) => new Random(spec.seed, 2 * block + stream),
    )
    const last = Math.min(model.edges, (block + 1) * BLOCK_EDGES)
    let at = 0
    for (let edge = block * BLOCK_EDGES; edge < last; edge++) {
      model.draw(edge, edgeRandom, ends)
      at = writeDigits(text, at, ends[0])
      text[at++] = separator
      at = writeDigits(text, at, ends[1])
      if (spec.weighted) {
        text[at++] = separator
        at = writeDigits(text, at, 1 + weightRandom.below(MAX_WEIGHT))
      }
      text[at++] = LF
    }
    return job.gzip && at > 0 ? gzipSync(text.subarray(0, at), { level: 1 }) : text.subarray(0, at)
  }

  let position = 0
  for (let first = 0; first * BLOCK_EDGES < model.edges; first += thread.count) {
    const bytes = spell(first + thread.index)
    for (const [index, length] of thread.gatherNumbers(bytes.length).entries()) {
      const isMine = index === thread.index
      if (isMine) file?.write(bytes, position)
      // The threads take turns at a stream.
      if (!file && thread.sum(Number(isMine && !sendFromTask(thread, bytes))) > 0) return false
      position += length
    }
    if (job.gzip) limitGarbage(job.garbageBytes)
    thread.progress('generating', first * BLOCK_EDGES, model.edges)
  }
  return true
}
