// Any subgraph may turn out to be the end of an edge, and a named one may be opened again later.
// So their members are remembered, but only the latest, as far as there is room.

import { AttributeList } from '../../document/attribute-list.js'
import type { Key } from '../../document/collector.js'
import { VertexValues } from '../../document/vertex-values.js'

const BYTES_PER_KEY = 48
const BYTES_PER_SUBGRAPH = 400
const BYTES_PER_STRETCH = 64
const DEFAULTS_CHARACTERS = 2 ** 14

export const bytesOf = (key: Key) => BYTES_PER_KEY + (typeof key === 'number' ? 0 : 2 * key.length)

export interface Subgraph {
  serial: number
  isNamed: boolean
  /** Where its members are among the mentions. Undefined if some may have been forgotten. */
  stretches: [from: number, to: number][] | undefined
  /** What its own `edge [...]` statements have set. */
  defaults?: AttributeList
  /** The same for `node [...]`. They are forgotten along with its members. */
  nodeDefaults?: VertexValues
}

export class Subgraphs {
  /** The vertices that were named within any subgraph, in order, after the `forgotten` ones. */
  private mentions: Key[] = []
  private forgotten = 0
  private mentionBytes = 0
  /** Mentions from here on belong to no named subgraph. */
  private keptEnd = 0
  private readonly named = new Map<string, Subgraph>()
  private namedBytes = 0
  private hasForgottenNames = false
  private serials = 0

  /** `roomBytes` is for the mentions, and as much again for the names. */
  constructor(
    private readonly roomBytes: number,
    private readonly outOfRoom: (what: string) => Error,
  ) {}

  /** How many mentions there have been. */
  get position(): number {
    return this.forgotten + this.mentions.length
  }

  /** A name means the same subgraph only within the same parent. */
  open(parent: Subgraph | undefined, name: string | undefined): Subgraph {
    const serial = this.serials++
    if (name === undefined) return { serial, isNamed: false, stretches: [] }
    const path = `${parent?.serial} ${name}`
    let subgraph = this.named.get(path)
    if (!subgraph) {
      this.charge(BYTES_PER_SUBGRAPH + 2 * path.length)
      subgraph = { serial, isNamed: true, stretches: this.hasForgottenNames ? undefined : [] }
      this.named.set(path, subgraph)
    }
    return subgraph
  }

  /** `from` is the position at which it was opened. */
  close(subgraph: Subgraph, from: number): void {
    const { position } = this
    if (from === position) return
    subgraph.stretches?.push([from, position])
    if (!subgraph.isNamed) return
    this.keptEnd = position
    this.charge(BYTES_PER_STRETCH)
  }

  /** Lets `change` set the subgraph's defaults for edges. */
  changeDefaults(subgraph: Subgraph, change: (defaults: AttributeList) => void): void {
    subgraph.defaults ??= new AttributeList()
    const before = subgraph.defaults.bytes
    change(subgraph.defaults)
    if (subgraph.isNamed) this.charge(2 * (subgraph.defaults.bytes - before))
  }

  /** The same for nodes. Returns those defaults. */
  changeNodeDefaults(subgraph: Subgraph, change: (defaults: VertexValues) => void): VertexValues {
    subgraph.nodeDefaults ??= new VertexValues(DEFAULTS_CHARACTERS)
    const defaults = subgraph.nodeDefaults
    const before = defaults.characters
    change(defaults)
    if (subgraph.isNamed) this.charge(2 * (defaults.characters - before))
    return defaults
  }

  mention(key: Key): void {
    this.mentions.push(key)
    this.mentionBytes += bytesOf(key)
    if (this.mentionBytes <= this.roomBytes) return
    let count = 0
    while (this.mentionBytes > this.roomBytes / 2)
      this.mentionBytes -= bytesOf(this.mentions[count++])
    this.mentions = this.mentions.slice(count)
    this.forgotten += count
  }

  /** Between the graph's own statements, nothing can refer to a subgraph without a name. */
  dropUnnamed(): void {
    while (this.position > Math.max(this.keptEnd, this.forgotten))
      this.mentionBytes -= bytesOf(this.mentions.pop() as Key)
  }

  membersOf({ stretches }: Subgraph): Key[] {
    const { mentions, forgotten } = this
    if (!stretches || (stretches[0]?.[0] ?? Infinity) < forgotten)
      throw this.outOfRoom('the members of a subgraph that is the end of an edge')
    const members = new Set<Key>()
    for (const [from, to] of stretches)
      for (let at = from; at < to; at++) members.add(mentions[at - forgotten])
    return [...members]
  }

  /** When room runs out, only the subgraphs with defaults stay known, and without their members. */
  private charge(bytes: number): void {
    this.namedBytes += bytes
    if (this.namedBytes <= this.roomBytes) return
    this.hasForgottenNames = true
    this.namedBytes = 0
    for (const [path, subgraph] of this.named) {
      subgraph.stretches = subgraph.nodeDefaults = undefined
      if (!subgraph.defaults) this.named.delete(path)
      else this.namedBytes += BYTES_PER_SUBGRAPH + 2 * (path.length + subgraph.defaults.bytes)
    }
    if (this.namedBytes > this.roomBytes / 2)
      throw this.outOfRoom("the subgraphs' defaults for edges")
  }
}
