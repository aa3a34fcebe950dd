// GraphML and GEXF both declare attributes above the graph, and refer to them by an id.

import { formatBytes, MIB, quoted } from '@graphmill/runtime/internal'
import type { GraphCollector } from '../../document/collector.js'
import { CHUNK_BYTES, type XmlAttributes, type XmlElement } from './xml-parser.js'

/** Of all declarations, and of one element's values. */
const MAX_BYTES = 4 * MIB
const BYTES_PER_ENTRY = 64

/** A slice would keep its whole chunk of the file alive. */
const copyOf = (text: string) => Buffer.from(text).toString()

/** Counts what is held, and refuses too much. */
export class Allowance {
  private bytes = 0
  private chunkOffset = -1

  constructor(
    private readonly graph: GraphCollector,
    private readonly what: string,
  ) {}

  spend(characters: number): void {
    const { offset } = this.graph
    // A value may keep its chunk alive.
    this.bytes += BYTES_PER_ENTRY + characters + (offset === this.chunkOffset ? 0 : CHUNK_BYTES)
    this.chunkOffset = offset
    if (this.bytes <= MAX_BYTES) return
    throw this.graph.fault(`${this.what} exceed the limit of ${formatBytes(MAX_BYTES)}.`)
  }
}

/** The attributes that are declared for one kind of element. */
export class Declarations {
  private readonly names = new Map<string, string>()
  private readonly defaults = new Map<string, string>()
  private readonly allowance: Allowance

  constructor(graph: GraphCollector) {
    this.allowance = new Allowance(graph, 'the declarations of attributes')
  }

  /** Returns the declaring element, which may hold a default. */
  declare(id = '', title = ''): XmlElement {
    const name = copyOf(title || id)
    this.allowance.spend(id.length + name.length)
    this.names.set(copyOf(id), name)
    const text = (value: string) => {
      this.allowance.spend(value.length)
      this.defaults.set(name, copyOf(value))
    }
    return { child: (child) => (child === 'default' ? { text } : undefined) }
  }

  /** Some tools declare nothing, and use names as ids. */
  nameOf(id = ''): string {
    return this.names.get(id) ?? id
  }

  addDefaults(values: Map<string, string>): void {
    for (const [name, value] of this.defaults) if (!values.has(name)) values.set(name, value)
  }
}

/** The attributes of an edge's own tag, such as `weight`, but for those that are `structural`. */
export function valuesOfTag(attributes: XmlAttributes, structural: ReadonlySet<string>) {
  const values = new Map<string, string>()
  for (const name in attributes) if (!structural.has(name)) values.set(name, attributes[name] ?? '')
  return values
}

/** Whether the attribute `name` says that edges are directed, by the words that it may have. */
export function directionIn(
  graph: GraphCollector,
  attributes: XmlAttributes,
  name: string,
  words: Record<string, boolean>,
): boolean | undefined {
  const word = attributes[name]?.trim().toLowerCase()
  if (!word) return undefined
  if (Object.hasOwn(words, word)) return words[word]
  throw graph.fault(
    `${name} is ${quoted(word)}. Change it to one of: ${Object.keys(words).join(', ')}.`,
  )
}
