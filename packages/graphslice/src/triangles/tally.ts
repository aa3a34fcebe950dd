import type { RecordReader, RecordWriter } from '@graphmill/shard-format/internal'
import { doubles, type Growing, words } from '../slice/growing.js'
import type { Network } from '../transport/network.js'

/** A sum for each vertex, to which any worker can add. Those of the hubs are combined until the end. */
export class Tally {
  /** By position. */
  private readonly totals: Float64Array
  /** By place. */
  private readonly ofHubs: Float64Array
  /** By peer. */
  private readonly positions: Growing<Uint32Array>[]
  private readonly amounts: Growing<Float64Array>[]

  constructor(
    private readonly network: Network,
    vertices: number,
    hubs: number,
    private readonly traffic: { messages: number },
  ) {
    this.totals = new Float64Array(vertices)
    this.ofHubs = new Float64Array(hubs)
    this.positions = network.each(words)
    this.amounts = network.each(doubles)
  }

  add(place: number, amount: number): void {
    if (place < this.ofHubs.length) this.ofHubs[place] += amount
    else this.send(place, amount)
  }

  /** Collective. */
  deliver(): void {
    const { network, positions, amounts, totals } = this
    for (const each of positions) this.traffic.messages += each.length
    const batches = network.exchange((peer) => [positions[peer].take(), amounts[peer].take()])
    for (const [where, values] of batches)
      for (let i = 0; i < where.length; i++) totals[where[i]] += values[i]
  }

  /** Collective. The sums of this worker's vertices, by position. */
  finish(): Float64Array {
    for (const [place, amount] of this.ofHubs.entries()) if (amount > 0) this.send(place, amount)
    this.deliver()
    return this.totals
  }

  /** When all is delivered. */
  save(writer: RecordWriter): void {
    for (const array of [this.totals, this.ofHubs]) writer.array(array)
  }

  restore(reader: RecordReader): void {
    for (const array of [this.totals, this.ofHubs]) reader.into(() => array)
  }

  private send(place: number, amount: number): void {
    const { worker, workers } = this.network
    const owner = place % workers
    const position = (place / workers) | 0
    if (owner === worker) this.totals[position] += amount
    else {
      this.positions[owner].push(position)
      this.amounts[owner].push(amount)
    }
  }
}
