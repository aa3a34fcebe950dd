// The table from a store's own numbers, which its lists hold, to places.

import type { Network } from '../transport/network.js'
import { concat, words } from './growing.js'

/** Collective. Turns numbers of vertices into their places. */
export type Translate = (numbers: Uint32Array) => void

/** Whether each worker has the whole table. With many workers, that would outgrow their slices. */
export const holdsDirectory = (vertices: number, arcs: number, workers: number) =>
  vertices * workers <= 2 * arcs

function lookUp(table: Uint32Array, numbers: Uint32Array): void {
  for (let i = 0; i < numbers.length; i++) numbers[i] = table[numbers[i]]
}

/** Collective. Each worker brings the places of its share of the vertices. */
export function directoryOf(
  network: Network,
  { firstVertex, places }: { firstVertex: number; places: Uint32Array },
  isWhole: boolean,
): Translate {
  if (isWhole) {
    const table = concat(Uint32Array, network.exchange(() => [places]).flat())
    return (numbers) => lookUp(table, numbers)
  }

  // A worker keeps every so-manieth entry, so that all get their share of the busy vertices.
  const { workers } = network
  const pieces = network.exchange((peer) => {
    const skip = (peer - (firstVertex % workers) + workers) % workers
    const count = Math.max(0, Math.ceil((places.length - skip) / workers))
    return [new Uint32Array(count).map((_, i) => places[skip + i * workers])]
  })
  const table = concat(Uint32Array, pieces.flat())
  const [questions, replies] = [network.each(words), network.each(words)]
  return (numbers) => {
    for (let i = 0; i < numbers.length; i++)
      questions[numbers[i] % workers].push((numbers[i] / workers) >>> 0)
    for (const [asker, [asked]] of network.exchange((peer) => [questions[peer].take()]).entries())
      for (let i = 0; i < asked.length; i++) replies[asker].push(table[asked[i]])
    const answers = network.exchange((asker) => [replies[asker].take()]).flat()
    const next = new Int32Array(workers)
    for (let i = 0; i < numbers.length; i++) {
      const peer = numbers[i] % workers
      numbers[i] = answers[peer][next[peer]++]
    }
  }
}
