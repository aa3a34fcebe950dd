import { option, quoted, say } from '@graphmill/runtime/internal'
import { MAX_ATTRIBUTE_BYTES } from '@graphmill/shard-format/internal'
import { MAX_NESTING } from '../../base/limits.js'
import type { Plan, PlanContext } from '../../contract/plan.js'
import { AttributeList } from '../../document/attribute-list.js'
import type { GraphCollector, Key } from '../../document/collector.js'
import { DeclaredKeys, keyOf } from '../../document/keys.js'
import { planDocument } from '../../document/plan-document.js'
import { asNumber, VertexValues } from '../../document/vertex-values.js'
import { malformedFile, placeOf } from '../../files/faults.js'
import type { Input } from '../../files/input.js'
import { decodeEntities } from '../../text/entities.js'
import { furtherGraph, unstatedDirection } from '../common/notations.js'
import { GmlLexer, type Token } from './lexer.js'

/** What a list is to us. */
type Role = 'file' | 'graph' | 'node' | 'edge' | 'skipped'

/** The node or the edge that is being read. */
interface Item {
  offset: number
  id?: Key
  label?: string
  name?: string
  source?: Key
  target?: Key
  directed?: boolean
  attributes?: AttributeList
  values?: VertexValues
}

const KEY = /^[^\d+.-]/
const WHOLE_NUMBER = /^[+-]?\d{1,15}(\.0*)?$/
/** An attribute's longest text, all in entities such as `&quot;`. */
const LONGEST_DECODED = 6 * MAX_ATTRIBUTE_BYTES
const PAIRS_BETWEEN_YIELDS = 8

export function planGml(context: PlanContext): Promise<Plan> {
  return planDocument(context, {
    description: 'GML',
    weightNames: ['value'],
    listsVertices: true,
    parse: (input, graph) => new GmlParser(input, graph).parse(context.options.directed),
  })
}

class GmlParser {
  private readonly lexer: GmlLexer
  private readonly declared = new DeclaredKeys()
  private readonly outer: Role[] = []
  private role: Role = 'file'
  private item: Item = { offset: 0 }
  private hasGraph = false
  private statesDirection = false
  private hasUnstatedEdge = false
  private hasInnerGraph = false

  constructor(
    private readonly input: Input,
    private readonly graph: GraphCollector,
  ) {
    this.lexer = new GmlLexer(input)
  }

  /** `chosenDirection` is the user's. */
  *parse(chosenDirection: boolean | undefined): Generator<void> {
    const { input, graph, lexer } = this
    for (let pairs = 1; this.step(); pairs++) {
      if (pairs % PAIRS_BETWEEN_YIELDS !== 0) continue
      graph.offset = lexer.offset
      yield
    }
    if (!this.hasGraph) {
      throw malformedFile(
        input,
        say`there is no "graph [", with which GML starts. Check that the file is whole, or name another format with ${option('format')}.`,
      )
    }
    if (this.hasUnstatedEdge && !this.statesDirection && chosenDirection === undefined)
      graph.warn(unstatedDirection(input.name, 'NetworkX and igraph take'))
  }

  /** Reads a key and its value, or either end of a list. False if there is nothing more to read. */
  private step(): boolean {
    const { lexer, role } = this
    const token = lexer.next()
    if (token === 'end' && role === 'file') return false
    if (token === ']' && role !== 'file') {
      this.closeList()
      return true
    }
    if (token !== 'word' || !KEY.test(lexer.text))
      throw lexer.unexpected(role === 'file' ? 'a key' : 'a key or "]"')
    const { text: key, offset } = lexer
    const value = lexer.next()
    if (value === '[') return this.openList(key.toLowerCase(), offset)
    if (value === ']' || value === 'end') throw lexer.unexpected(`a value for ${quoted(key)}`)
    if (role === 'node') this.setOnNode(key, value)
    else if (role === 'edge') this.setOnEdge(key, value)
    else if (role !== 'skipped') this.setOnGraph(key)
    return true
  }

  private openList(key: string, offset: number): boolean {
    const { input, graph, lexer, role } = this
    if (this.outer.push(role) > MAX_NESTING)
      throw lexer.tokenFault(
        `lists are nested beyond the limit of ${MAX_NESTING}. Check for a missing "]".`,
      )
    this.role = 'skipped'
    if (key === 'graph' && role === 'file') {
      if (this.hasGraph) {
        graph.warn(furtherGraph(input, offset))
        return false
      }
      this.hasGraph = true
      this.role = key
    } else if (key === 'node' || key === 'edge') {
      if (role === 'graph') {
        this.role = key
        this.item = { offset }
      } else if (role === 'file') {
        throw lexer.tokenFault(
          `this ${key} is outside the graph. Check for a "]" too many above it.`,
          offset,
        )
      } else if (!this.hasInnerGraph) {
        this.hasInnerGraph = true
        graph.warn(
          `${placeOf(input, offset)} has a node or an edge within another list. All such were left out.`,
        )
      }
    }
    return true
  }

  private closeList(): void {
    const { graph, item, role } = this
    this.role = this.outer.pop() as Role
    if (role !== 'node' && role !== 'edge') return
    graph.offset = item.offset
    const { id, source, target, directed } = item
    if (role === 'node') {
      if (id === undefined) throw graph.fault('this node has no id. Give it one.')
      if (!this.declared.add(id))
        throw graph.fault(`an earlier node has the id ${quoted(`${id}`)} too. Give each its own.`)
      graph.addVertex(id, item.label || item.name, item.values)
    } else {
      if (source === undefined || target === undefined)
        throw graph.fault(
          `this edge has no ${source === undefined ? 'source' : 'target'}. Give it one.`,
        )
      this.hasUnstatedEdge ||= directed === undefined
      graph.addEdge({ source, target, directed, attributes: item.attributes?.values })
    }
  }

  private setOnGraph(key: string): void {
    if (key.toLowerCase() !== 'directed') return
    this.graph.directed = this.flag()
    this.statesDirection = true
  }

  private setOnNode(key: string, value: Token): void {
    const { item, lexer } = this
    if (key === 'id') {
      item.id = this.vertexKey(key, value)
      return
    }
    const text = lexer.text.length > LONGEST_DECODED ? lexer.text : decodeEntities(lexer.text)
    const isName = key === 'label' || key === 'name'
    if (isName) item[key] = text
    item.values ??= new VertexValues()
    // A key that repeats is a list. GML has no booleans, so they travel as strings.
    if (!isName && item.values.get(key) !== undefined) item.values.set([key, ''])
    else if (value === 'word' && !isName) item.values.set([key, asNumber(text)])
    else item.values.set([key, text, value === 'string' && text !== 'true' && text !== 'false'])
  }

  private setOnEdge(key: string, value: Token): void {
    const { item, lexer } = this
    if (key === 'source') item.source = this.vertexKey(key, value)
    else if (key === 'target') item.target = this.vertexKey(key, value)
    else if (key === 'directed') item.directed = this.flag()
    else {
      item.attributes ??= new AttributeList()
      item.attributes.set(key, decodeEntities(lexer.text), lexer)
    }
  }

  private vertexKey(key: 'id' | 'source' | 'target', value: Token): Key {
    const { item, lexer } = this
    if (item[key] !== undefined)
      throw lexer.tokenFault(`this ${this.role} has a second ${key}. Remove one of them.`)
    const isNumber = value === 'word' && WHOLE_NUMBER.test(lexer.text)
    return isNumber ? Number(lexer.text) : keyOf(decodeEntities(lexer.text))
  }

  private flag(): boolean {
    const { lexer } = this
    if (/^(1|true)$/i.test(lexer.text)) return true
    if (/^(0|false)$/i.test(lexer.text)) return false
    throw lexer.unexpected('0 or 1 after "directed"')
  }
}
