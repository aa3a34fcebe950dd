// With many intervals, tiles are small. Blocks that follow each other on disk and in memory are then
// moved together, so that a contiguous read or write takes few calls.

import type { Block } from '../shards/shards.js'
import type { Task } from './context.js'

/** A batch grows to about so many edges. */
const BATCH_EDGES = 2 ** 14

export interface Batch {
  blocks: Block[]
  /** Its first block, with the edges of them all. */
  span: Block
}

export function batchesOf(blocks: Block[]): Batch[] {
  const batches: Batch[] = []
  for (let first = 0, end = 1; first < blocks.length; first = end++) {
    const head = blocks[first]
    let { count } = head
    for (; end < blocks.length && count < BATCH_EDGES; count += blocks[end++].count) {
      const { key, start, slot } = blocks[end]
      if (key !== head.key || start !== head.start + count || slot !== head.slot + count) break
    }
    const span = count === head.count ? head : { ...head, count }
    batches.push({ blocks: blocks.slice(first, end), span })
  }
  return batches
}

/** A task for each, if there is any work. */
export const tasksFor = <Item>(items: Item[], work?: (item: Item) => void): Task[] =>
  work ? items.map((item) => () => work(item)) : []

/** A task for each batch of some blocks, if there is any work. */
export const inBatches = (blocks: Block[], work?: (batch: Batch) => void): Task[] =>
  work ? tasksFor(batchesOf(blocks), work) : []
