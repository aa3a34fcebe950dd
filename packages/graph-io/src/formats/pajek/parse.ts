import { formatCount, KIB, option, quoted, say } from '@graphmill/runtime/internal'
import { MAX_VERTICES } from '@graphmill/shard-format/internal'
import { COLON, isLineEnd, SPACE } from '../../base/bytes.js'
import type { Plan, PlanContext } from '../../contract/plan.js'
import type { Attributes, GraphCollector } from '../../document/collector.js'
import { DeclaredKeys } from '../../document/keys.js'
import { planDocument } from '../../document/plan-document.js'
import { malformedFile, placeOf } from '../../files/faults.js'
import { type Input, readHead } from '../../files/input.js'
import { restOfLine, textOf } from '../../text/lexer.js'
import { Tokens } from '../../text/tokens.js'
import { furtherGraph } from '../common/notations.js'
import { labelIn } from './labels.js'

const [STAR, CTRL_Z] = Buffer.from('*\x1a')
const LINK_SECTIONS = ['arcs', 'edges', 'arcslist', 'edgeslist', 'matrix']
/** What else a project file holds. Each has a `*Vertices` of its own. */
const OTHER_OBJECTS = ['partition', 'vector', 'permutation', 'cluster', 'hierarchy']
/** What may stand where the weight would: a drawing parameter, a time interval or a comment. */
const NO_WEIGHT = /^([wcpsal]|ap|l[prca]|lphi|fos|font|[hak][12])$|^[["%]/i

export async function planPajek(context: PlanContext): Promise<Plan> {
  let declared: Plan['declared']
  const plan = await planDocument(context, {
    description: 'Pajek',
    hasDefaultWeight: true,
    *parse(input, graph) {
      declared = yield* new PajekParser(withoutEndMark(input), graph).parse()
    },
  })
  return { ...plan, declared }
}

/** DOS ended a text with Ctrl-Z. */
function withoutEndMark(input: Input): Input {
  const start = Math.max(input.start, input.end - KIB)
  const tail = readHead({ ...input, start }, KIB)
  const last = tail.findLastIndex((byte) => byte !== CTRL_Z && byte !== SPACE && !isLineEnd(byte))
  return { ...input, end: start + last + 1 }
}

class PajekParser {
  private readonly tokens: Tokens
  private readonly declared = new DeclaredKeys()
  private readonly oddities = new Set<string>()
  /** In lower case, without the star. */
  private section = ''
  /** Undefined until the network's `*Vertices`. */
  private vertices: number | undefined
  /** Of a two-mode network, the vertices in the first mode. */
  private firstMode = 0
  /** Pajek counts from 1, but some scripts count from 0. */
  private first = 1
  private last = 0
  private listed = 0
  private hasLinks = false
  private hasLinkSection = false
  private sectionIsDirected = true
  private matrixEntries = 0

  constructor(
    private readonly input: Input,
    private readonly graph: GraphCollector,
  ) {
    this.tokens = new Tokens(input, { comments: '%#' })
  }

  /** Returns the vertices if not all have a line, for the import to bound and add. */
  *parse(): Generator<void, Plan['declared']> {
    const { tokens, graph } = this
    while (tokens.nextFilledLine()) {
      graph.offset = tokens.lineOffset
      const { section } = this
      if (tokens.bytes[tokens.start] === STAR) {
        if (!this.startSection()) break
      } else if (section === 'arcs' || section === 'edges') this.readLink()
      else if (section === 'vertices') this.readVertex()
      else if (section === 'matrix') yield* this.readMatrixLine()
      else if (section === 'arcslist' || section === 'edgeslist') yield* this.readList()
      else if (!OTHER_OBJECTS.includes(section))
        this.warnOnce('is text above *Vertices, which was skipped.')
      yield
    }
    this.endSection()
    const { vertices, listed, first } = this
    if (vertices === undefined) throw this.noVertices()
    if (listed === vertices) return undefined
    if (!this.hasLinkSection) {
      throw malformedFile(
        this.input,
        `the network ends after ${formatCount(listed)} of its ${formatCount(vertices)} vertices, without *Arcs or *Edges. Check that the file is whole.`,
      )
    }
    // One vertex without a label makes the numbers the ids.
    graph.addVertex(first)
    return { first, counts: [vertices] }
  }

  /** False at the start of a second network. */
  private startSection(): boolean {
    const { tokens, graph } = this
    const name = tokens.text().slice(1).toLowerCase().split(':', 1)[0]
    if (OTHER_OBJECTS.includes(this.section) && name !== 'network') {
      if (name === 'vertices' || this.section === 'hierarchy') return true
    }
    this.endSection()
    this.section = name
    if (name === 'network' || name === 'vertices') {
      if (this.vertices !== undefined) {
        graph.warn(furtherGraph(this.input, tokens.lineOffset))
        return false
      }
      if (name === 'vertices') this.readCounts()
    } else if (LINK_SECTIONS.includes(name)) {
      if (this.vertices === undefined) throw this.noVertices()
      this.sectionIsDirected = !name.startsWith('edges')
      if (!this.hasLinkSection) graph.directed = this.sectionIsDirected
      this.hasLinkSection = true
      this.matrixEntries = 0
    } else if (!OTHER_OBJECTS.includes(name)) {
      throw tokens.lineFault(
        `graphmill does not read the section ${quoted(tokens.text())}. Remove it, or save the network with *Arcs or *Edges.`,
      )
    }
    return true
  }

  private endSection(): void {
    if (this.section !== 'matrix' || this.matrixEntries === this.matrixSize()) return
    throw this.graph.fault(
      `the matrix ends after ${formatCount(this.matrixEntries)} of its ${formatCount(this.matrixSize())} entries. Check that the file is whole, or correct *Vertices.`,
    )
  }

  private readCounts(): void {
    const { tokens } = this
    this.vertices = this.last = tokens.nextInteger('the number of vertices', 0, MAX_VERTICES)
    if (tokens.next() && /^\d/.test(tokens.text()))
      this.firstMode = tokens.integer('the size of the first mode', 0, this.vertices)
  }

  private readVertex(): void {
    const { tokens } = this
    if (this.listed === 0 && this.last > 0 && tokens.text() === '0') {
      this.first = 0
      this.last--
    }
    const number = this.vertex('the number of the vertex')
    if (!this.declared.add(number)) {
      throw tokens.lineFault(
        `vertex ${number} is listed twice. Remove one line, or check that *Arcs or *Edges is not missing above.`,
      )
    }
    const rest = restOfLine(tokens)
    const label = labelIn(rest)
    if (label === undefined) {
      if (tokens.offsetOf(tokens.at) >= this.input.end)
        throw tokens.lineFault('the file ends within a label. Check that it is whole.')
      this.warnOnce('has a quote that never closes, so the rest of the line became the label.')
    }
    this.graph.addVertex(number, label ?? rest.slice(1))
    this.listed++
  }

  private readLink(): void {
    const { tokens } = this
    const source = this.source()
    tokens.expect('the target')
    const target = this.vertex('the target')
    const third = tokens.next() ? textOf(tokens.bytes, tokens.start, tokens.stop) : ''
    this.addLink(source, target, third && !NO_WEIGHT.test(third) ? [['weight', third]] : undefined)
  }

  private *readList(): Generator<void> {
    const { tokens } = this
    const source = this.source()
    while (tokens.next()) {
      this.addLink(source, this.vertex('a neighbour'))
      this.graph.offset = tokens.offsetOf(tokens.start)
      yield
    }
  }

  /** A row may take several lines. In a two-mode network, the columns are the second mode. */
  private *readMatrixLine(): Generator<void> {
    const { tokens, first, firstMode } = this
    const columns = (this.vertices ?? 0) - firstMode
    const size = this.matrixSize()
    do {
      const entry = this.matrixEntries++
      if (entry === size) {
        throw tokens.lineFault(
          `the matrix has more than its ${formatCount(size)} entries. Correct it, or *Vertices.`,
        )
      }
      const value = tokens.number('an entry of the matrix')
      if (value !== 0) {
        const [row, column] = [Math.floor(entry / columns), entry % columns]
        const attributes = value === 1 ? undefined : [['weight', tokens.text()] as const]
        this.addLink(first + row, first + firstMode + column, attributes)
      }
      this.graph.offset = tokens.offsetOf(tokens.start)
      yield
    } while (tokens.next())
  }

  private matrixSize(): number {
    const { vertices = 0, firstMode } = this
    return (firstMode || vertices) * (vertices - firstMode)
  }

  /** The first link sets the graph's direction, so that an empty section has no say. */
  private addLink(source: number, target: number, attributes?: Attributes): void {
    const { graph, sectionIsDirected } = this
    if (!this.hasLinks) graph.directed = sectionIsDirected
    this.hasLinks = true
    const directed = sectionIsDirected === graph.directed ? undefined : sectionIsDirected
    graph.addEdge({ source, target, directed, attributes })
  }

  /** The number of a relation may come before it, as in `2: 5 6`. */
  private source(): number {
    const { tokens } = this
    if (tokens.bytes[tokens.stop - 1] === COLON) tokens.expect('the source')
    return this.vertex('the source')
  }

  private vertex(what: string): number {
    return this.tokens.integer(what, this.first, this.last)
  }

  private warnOnce(oddity: string): void {
    if (this.oddities.has(oddity)) return
    this.oddities.add(oddity)
    this.graph.warn(`${placeOf(this.input, this.tokens.lineOffset)} ${oddity}`)
  }

  private noVertices(): Error {
    return this.graph.fault(
      say`a Pajek network starts with a line like "*Vertices 5". Add it, or name another format with ${option('format')}.`,
    )
  }
}
