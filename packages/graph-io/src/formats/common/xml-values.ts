// GraphML and GEXF both declare attributes above the graph, and refer to them by an id.

import { formatBytes, MIB, quoted } from '@graphmill/runtime/internal'
import type { GraphCollector } from '../../document/collector.js'
import {
  copyOf,
  declaredValue,
  type NamedValue,
  VertexValues,
} from '../../document/vertex-values.js'
import { CHUNK_BYTES, type XmlAttributes, type XmlElement } from './xml-parser.js'

/** Of all declarations, and of one element's values. */
const MAX_BYTES = 4 * MIB
const BYTES_PER_ENTRY = 64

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
  private readonly declared = new Map<string, { name: string; type: string }>()
  private readonly defaults = new Map<string, string>()
  private readonly vertexDefaults = new VertexValues()
  private readonly allowance: Allowance

  constructor(
    graph: GraphCollector,
    private readonly kind: 'node' | 'edge',
  ) {
    this.allowance = new Allowance(graph, 'the declarations of attributes')
  }

  declare(id = '', title = '', type = ''): void {
    const name = copyOf(title || id)
    this.allowance.spend(id.length + name.length + type.length)
    this.declared.set(copyOf(id), { name, type: copyOf(type.toLowerCase()) })
  }

  setDefault(id: string | undefined, text: string): void {
    if (this.kind === 'node') this.vertexDefaults.set(this.valueOf(id, copyOf(text)))
    else {
      this.allowance.spend(text.length)
      this.defaults.set(this.nameOf(id), copyOf(this.isText(id) ? text : text.trim()))
    }
  }

  /** Some tools declare nothing, and use names as ids. */
  nameOf(id = ''): string {
    return this.declared.get(id)?.name ?? id
  }

  isText(id = ''): boolean {
    return this.declared.get(id)?.type === 'string'
  }

  valueOf(id: string | undefined, text: string): NamedValue {
    return declaredValue(this.nameOf(id), text, this.declared.get(id ?? '')?.type ?? '')
  }

  addDefaults(values: Map<string, string>): void {
    for (const [name, value] of this.defaults) if (!values.has(name)) values.set(name, value)
  }

  addVertexDefaults(values: VertexValues): void {
    for (const each of this.vertexDefaults) if (values.get(each[0]) === undefined) values.set(each)
  }
}

/** The element that declares an attribute for some kinds of element. It may hold a default. */
export function declaration(
  kinds: Declarations[],
  id?: string,
  title?: string,
  type?: string,
): XmlElement {
  for (const each of kinds) each.declare(id, title, type)
  const fallback = valueElement((text) => {
    for (const each of kinds) each.setDefault(id, text)
  })
  return { child: (name) => (name === 'default' ? fallback : undefined) }
}

/** Takes an element's text as a value, unless it holds elements, as drawings do, or only indentation. */
export function valueElement(take: (text: string) => void): XmlElement {
  let isNested = false
  return {
    skipsLongText: true,
    child() {
      isNested = true
      return undefined
    },
    text(text) {
      if (!isNested) take(text.includes('\n') && text.trim() === '' ? '' : text)
    },
  }
}

/** Those of a tag's own attributes that a condition can see, though they are never a weight. */
export function detailsOf(graph: GraphCollector, attributes: XmlAttributes, names: string[]) {
  if (!graph.hasCondition) return undefined
  return names.flatMap((name): NamedValue[] =>
    name in attributes ? [[name, attributes[name] ?? '']] : [],
  )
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
