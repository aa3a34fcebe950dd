// Feeds a file to saxes, and bounds what that holds. It knows only XML's own five entities and
// character references, and never interprets a DOCTYPE, so nothing is expanded or fetched.

import {
  formatBytes,
  KIB,
  type Message,
  MIB,
  option,
  printable,
  quoted,
  say,
} from '@graphmill/runtime/internal'
import { MAX_ATTRIBUTE_BYTES } from '@graphmill/shard-format/internal'
import { SaxesParser, type SaxesTagPlain } from 'saxes'
import { MAX_NESTING } from '../../base/limits.js'
import type { GraphCollector } from '../../document/collector.js'
import { TOO_LONG } from '../../document/vertex-values.js'
import { FaultError } from '../../files/faults.js'
import type { Input } from '../../files/input.js'
import { Scanner } from '../../text/scanner.js'

export const CHUNK_BYTES = 32 * KIB
/** Of a tag, a comment or a value. */
const MAX_HELD_CHARACTERS = MIB
const MAX_NAME_CHARACTERS = KIB

export type XmlAttributes = Record<string, string | undefined>

/** What a format does with an element. */
export interface XmlElement {
  /** Takes a child by its name without a prefix. One that gets no answer is skipped, with all in it. */
  child?(name: string, attributes: XmlAttributes): XmlElement | undefined
  /** Takes the element's own text, once it closes. */
  text?(text: string): void
  /** Text that is too long for an attribute is then no error: `text` gets `TOO_LONG` for it. */
  skipsLongText?: boolean
  close?(): void
}

/** Where saxes keeps what is unfinished. It has no limits, and no public way to ask. */
interface Unfinished {
  text: string
  name: string
  entity: string
  piTarget: string
  attribList: { name: string; value: string }[]
}

const SKIPPED: XmlElement = {}

/** V8 keeps every piece of a joined string, at 32 bytes each, until a pattern is matched against it. */
const flatten = (text: string) => /^./.test(text)

/** Yields after each chunk. `root` is the name that the outermost element must have. */
export function* parseXml(
  input: Input,
  graph: GraphCollector,
  root: string,
  element: XmlElement,
): Generator<void> {
  const document = new XmlDocument(graph, root, element)
  const scanner = new Scanner(input, 'characters')
  while (scanner.at < scanner.limit || scanner.refill()) {
    const { bytes, at, limit } = scanner
    let end = Math.min(limit, at + CHUNK_BYTES)
    while (end < limit && (bytes[end] & 0xc0) === 0x80) end++
    graph.offset = scanner.offsetOf(at)
    document.write(bytes.toString('utf8', at, end))
    scanner.at = end
    yield
  }
  graph.offset = Math.max(input.start, input.end - 1)
  document.end()
}

class XmlDocument {
  private readonly parser = new SaxesParser({ xmlns: false, position: false })
  private readonly unfinished = this.parser as unknown as Unfinished
  private readonly open: XmlElement[] = []
  private rootAttributes: XmlAttributes | undefined
  private namespace: string | undefined
  private text = ''
  private characters = 0
  /** Where the last `&` is that no `;` has followed yet. */
  private ampersandOffset = 0

  constructor(
    private readonly graph: GraphCollector,
    private readonly rootName: string,
    private readonly root: XmlElement,
  ) {
    const { parser } = this
    parser.on('opentag', (tag) => this.enter(tag))
    parser.on('closetag', () => this.leave())
    parser.on('cdata', (text) => this.open.at(-1)?.text && this.addText(text))
    parser.on('error', ({ message }) => {
      throw this.syntaxFault(message)
    })
  }

  /** The collector's offset is that of the chunk. */
  write(chunk: string): void {
    const { parser, unfinished } = this
    const wasInReference = unfinished.entity !== ''
    // Blanks above the declaration are against the rules, but harmless.
    const text = this.characters === 0 ? chunk.trimStart() : chunk
    try {
      parser.write(text)
    } catch (error) {
      if (!(error instanceof FaultError)) throw error
      const index = chunk.length - text.length + parser.position - this.characters - 1
      const before = chunk.slice(0, Math.max(0, index))
      this.noteAmpersand(before, wasInReference)
      error.fault.offset =
        error instanceof ReferenceFault ? this.ampersandOffset : this.offsetAfter(before)
      throw error
    }
    this.characters += text.length
    this.noteAmpersand(chunk, wasInReference)
    this.boundWhatIsHeld()
  }

  private offsetAfter(startOfChunk: string): number {
    return this.graph.offset + Buffer.byteLength(startOfChunk)
  }

  private noteAmpersand(text: string, wasInReference: boolean): void {
    const semicolon = text.lastIndexOf(';')
    const index = wasInReference && semicolon < 0 ? -1 : text.indexOf('&', semicolon + 1)
    if (index >= 0) this.ampersandOffset = this.offsetAfter(text.slice(0, index))
  }

  private boundWhatIsHeld(): void {
    const { unfinished } = this
    if (unfinished.entity.length > MAX_NAME_CHARACTERS) throw this.referenceFault()
    this.skipLongText()
    const held = unfinished.attribList.reduce(
      (sum, { name, value }) => sum + name.length + value.length + ' =""'.length,
      unfinished.text.length + unfinished.name.length + unfinished.piTarget.length,
    )
    if (held > MAX_HELD_CHARACTERS) throw this.lengthFault()
    flatten(unfinished.text)
    flatten(this.text)
  }

  private skipLongText(): void {
    const { open, unfinished } = this
    const element = open.at(-1)
    if (!element?.skipsLongText || this.text.length + unfinished.text.length <= MAX_ATTRIBUTE_BYTES)
      return
    element.text?.(TOO_LONG)
    open[open.length - 1] = SKIPPED
    this.text = unfinished.text = ''
    this.listen()
  }

  end(): void {
    if (this.unfinished.entity.includes('<')) throw this.referenceFault()
    if (this.open.length > 0 || !this.rootAttributes)
      throw this.graph.fault(`the file ends before </${this.rootName}>. Check that it is whole.`)
    this.parser.close()
  }

  private enter(tag: SaxesTagPlain): void {
    const { open, graph } = this
    const { name, attributes } = tag
    if (name.length > MAX_NAME_CHARACTERS)
      throw graph.fault(`the name ${quoted(name)} is too long for an element. Correct it.`)
    if (open.length === MAX_NESTING)
      throw graph.fault(`elements are nested deeper than the limit of ${MAX_NESTING}.`)
    const colon = name.indexOf(':')
    const local = colon < 0 ? name : name.slice(colon + 1)
    const binding = colon < 0 ? 'xmlns' : `xmlns:${name.slice(0, colon)}`
    let element: XmlElement | undefined = this.root
    if (this.rootAttributes) {
      const namespace =
        colon < 0 ? undefined : (attributes[binding] ?? this.rootAttributes[binding])
      const isOwn = namespace === undefined || namespace === this.namespace
      element = isOwn ? open[open.length - 1].child?.(local, attributes) : undefined
    } else if (local === this.rootName) {
      this.rootAttributes = attributes
      this.namespace = attributes[binding]
    } else {
      throw graph.fault(
        say`the outermost element is ${quoted(name)}, not ${this.rootName}. Name the right format with ${option('format')}, or save the edges as CSV.`,
      )
    }
    open.push(element ?? SKIPPED)
    // saxes keeps every open tag.
    if (!tag.isSelfClosing) tag.attributes = {}
    this.listen()
  }

  private leave(): void {
    const element = this.open.pop()
    if (element?.text) {
      element.text(this.text)
      this.text = ''
    }
    element?.close?.()
    this.listen()
  }

  /** Text that nobody listens to, such as an embedded picture, is not held. */
  private listen(): void {
    if (this.open.at(-1)?.text) this.parser.on('text', this.addText)
    else this.parser.off('text')
  }

  private readonly addText = (text: string): void => {
    this.text += text
    if (this.text.length > MAX_HELD_CHARACTERS) throw this.lengthFault()
  }

  private lengthFault(): FaultError {
    return this.graph.fault(
      `a tag, value, comment or DOCTYPE is longer than the limit of ${formatBytes(MAX_HELD_CHARACTERS)}. Shorten it, or check for an unclosed quote.`,
    )
  }

  private syntaxFault(cause: string): FaultError {
    if (cause === 'undefined entity.') {
      return this.referenceFault(
        'there is an entity other than &amp; &lt; &gt; &quot; and &apos;. Such entities are never expanded or fetched. Write the text itself.',
      )
    }
    if (cause.includes('entity name')) return this.referenceFault()
    return this.graph.fault(
      `the XML is not well-formed (${printable(cause.slice(0, 100)).replace(/\.$/, '')}). Correct it, or check that the file is whole.`,
    )
  }

  private referenceFault(message: Message = 'an & stands alone. Write it as &amp;.'): FaultError {
    return new ReferenceFault({ ...this.graph.fault(message).fault, offset: this.ampersandOffset })
  }
}

/** saxes objects at the next `;`, which may be far below the `&`. */
class ReferenceFault extends FaultError {}
