import { decoderOf } from '../codecs/decoder.js'
import type { Adjacency } from './adjacency.js'
import type { LigraGraph } from './graph.js'

const [SAMPLED_LISTS, SAMPLED_EDGES] = [256, 16]

/** Whether most neighbours lie within reach of their vertex, as in a road map or a crawl. */
export function isLocal({ vertices }: LigraGraph, list: Adjacency, reach: number): boolean {
  const window = new Uint32Array(SAMPLED_EDGES)
  const decode = decoderOf(list.stored, window)
  let near = 0
  for (let sample = 0; sample < SAMPLED_LISTS && vertices > 0; sample++) {
    const vertex = Math.floor(((sample + 0.5) * vertices) / SAMPLED_LISTS)
    for (const other of window.subarray(0, decode(vertex, 0, SAMPLED_EDGES)))
      near += Math.abs(other - vertex) < reach ? 1 : -1
  }
  return near > 0
}
