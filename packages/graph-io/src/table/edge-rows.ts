// Makes edges of rows by the full rules, whatever kind of file they come from.

import { type Message, option, quoted, say } from '@graphmill/runtime/internal'
import { MAX_ID_BYTES } from '@graphmill/shard-format/internal'
import { KEPT, RowTester } from '../condition/row-tester.js'
import type { ReadContext } from '../contract/plan.js'
import { malformed, readAgain } from '../files/faults.js'
import { addSpelledEdge, addTextEdge, addTextVertex, checkId, UNSPELLABLE } from '../text/ids.js'
import { isNumeric, parseLocalNumber, parseNumber, parseNumberText } from '../text/numbers.js'
import { EDGE_TYPES, NO_COLUMN } from './columns.js'
import { DICT_WEIGHT, type EdgeRules } from './edge-rules.js'
import { IdReader } from './id-reader.js'
import { wholeId } from './id-rules.js'
import { itemsOf } from './lists.js'

/** The current row. Only the columns of `columnsRead` need to be set. */
export interface Fields {
  /** Each field is `bytes[starts[column], ends[column])`, in UTF-8 without a zero byte. */
  bytes: Buffer
  starts: Int32Array
  ends: Int32Array
  /** Whether the file marks the field as text, so that `NA` is a name. */
  isQuoted: Uint8Array
  /** Columns from this one on are empty. */
  width: number
  /** Where the row is in its input. */
  offset: number
}

export class EdgeRows {
  readonly ids: IdReader | undefined
  private readonly tester: RowTester | undefined
  private readonly spans: Int32Array

  constructor(
    private readonly context: Pick<ReadContext, 'input' | 'sink' | 'tally' | 'wantsDropped'>,
    private readonly rules: EdgeRules,
    private readonly row: Fields,
  ) {
    this.ids = rules.ids && new IdReader(context, rules.ids)
    this.tester = rules.filter && new RowTester(rules.filter)
    this.spans = new Int32Array(3 * (rules.filter?.columns.length ?? 0))
  }

  add(): void {
    const { source, target, list } = this.rules.columns
    const { tally, wantsDropped } = this.context
    tally.entries++
    if (this.tester && !this.isKept(this.tester)) {
      tally.dropped = (tally.dropped ?? 0) + 1
      if (wantsDropped) this.addEnds()
      return
    }
    if (wantsDropped && this.tester) return
    if (list || this.mayDiffer(source) || this.mayDiffer(target)) {
      this.addEach(this.idsIn(source, 'source'), this.idsIn(target, 'target'))
      return
    }
    const { starts, ends } = this.row
    checkId(this, starts[source], ends[source], 'source')
    checkId(this, starts[target], ends[target], 'target')
    const weight = this.weight()
    this.addEdge(source, target, weight)
    if (this.goesBothWays() && this.text(source) !== this.text(target))
      this.addEdge(target, source, weight)
  }

  /** With no id at one end there is no edge, and those at the other are vertices. */
  addEach(sources: string[], targets: string[], givenWeight?: number): void {
    const { sink } = this.context
    if (sources.length === 0 || targets.length === 0) {
      for (const id of sources) addTextVertex(sink, id, 0)
      for (const id of targets) addTextVertex(sink, id, sink.targetSide)
      return
    }
    const weight = givenWeight ?? this.weight()
    const goesBothWays = this.goesBothWays()
    for (const source of sources) {
      for (const target of targets) {
        addTextEdge(sink, source, target, weight)
        if (goesBothWays && source !== target) addTextEdge(sink, target, source, weight)
      }
    }
  }

  fault(_index: number, message: Message) {
    return malformed(this.context.input, this.row.offset, message)
  }

  private text(column: number): string {
    const { bytes, starts, ends, width } = this.row
    return column < width ? bytes.toString('utf8', starts[column], ends[column]) : ''
  }

  private isKept(tester: RowTester): boolean {
    const { spans } = this
    const { bytes, starts, ends, isQuoted, width } = this.row
    const { columns } = tester.filter
    for (let slot = 0; slot < columns.length; slot++) {
      const { index } = columns[slot]
      spans[3 * slot] = starts[index]
      spans[3 * slot + 1] = index < width ? ends[index] : starts[index]
      spans[3 * slot + 2] = isQuoted[index]
    }
    const verdict = tester.test(bytes, spans, 0)
    if (verdict >= 0) throw this.fault(0, tester.problem(verdict))
    return verdict === KEPT
  }

  /** A row that is dropped may be faulty, so whatever is no id is passed over. */
  addEnds(): void {
    const { sink } = this.context
    const { columns, ids } = this.rules
    for (const [column, side] of [
      [columns.source, 0],
      [columns.target, sink.targetSide],
    ]) {
      const text = this.text(column)
      for (const field of column === columns.list?.column
        ? itemsOf(text, columns.list.separator)
        : [text]) {
        const id = (ids?.areWhole && wholeId(field)) || field
        const isId = id !== '' && Buffer.byteLength(id) <= MAX_ID_BYTES && !UNSPELLABLE.test(id)
        if (isId) addTextVertex(sink, id, side)
      }
    }
  }

  private mayDiffer(column: number): boolean {
    const { bytes, starts, ends } = this.row
    return this.ids?.mayDiffer(bytes, starts[column], ends[column]) ?? false
  }

  private idsIn(column: number, role: string): string[] {
    const { ids, row } = this
    const { list } = this.rules.columns
    const text = this.text(column)
    const isQuoted = row.isQuoted[column] === 1 && text !== ''
    const fields = column === list?.column ? itemsOf(text, list.separator) : [text]
    return fields.flatMap((field) => {
      const id = ids ? ids.idOf(field, isQuoted, row.offset) : field
      if (id === undefined) return []
      checkId(this, 0, Buffer.byteLength(id), role)
      if (UNSPELLABLE.test(id))
        throw this.fault(0, `the ${role} ${quoted(id)} has a zero or half a character.`)
      return id
    })
  }

  /** Between the ids in two columns. */
  private addEdge(from: number, to: number, weight: number): void {
    const { bytes, starts, ends } = this.row
    addSpelledEdge(this.context.sink, bytes, starts[from], ends[from], starts[to], ends[to], weight)
  }

  private weight(): number {
    const { row } = this
    const { decimal, columns } = this.rules
    const column = columns.weight
    if (column === NO_COLUMN) return 1
    if (columns.weightIsInDict) return this.weightInDict()
    if (column < row.width && decimal !== 'comma') {
      const plain = parseNumber(row.bytes, row.starts[column], row.ends[column])
      if (!Number.isNaN(plain)) return plain
    }
    const text = this.text(column)
    const local = decimal ? parseLocalNumber(text, decimal) : Number.NaN
    if (!Number.isNaN(local)) return local
    if (isNumeric(text)) {
      if (!decimal) throw readAgain(this.context.input, row.offset, { localNumbers: true })
      throw this.fault(
        0,
        `the weight ${quoted(text)} does not fit the decimal ${decimal} of the other weights. Write them all one way.`,
      )
    }
    throw this.badWeight(text)
  }

  private weightInDict(): number {
    const text = DICT_WEIGHT.exec(this.text(this.rules.columns.weight))?.[1]
    if (text === undefined) return 1
    if (!this.rules.weighted)
      throw readAgain(this.context.input, this.row.offset, { weighted: true })
    const weight = parseNumberText(text.trim())
    if (Number.isNaN(weight)) throw this.badWeight(text)
    return weight
  }

  private badWeight(text: string) {
    const { source, target } = this.rules.columns
    const cause =
      text === '' ? 'the weight is missing' : `the weight ${quoted(text)} is not a number`
    return this.fault(
      0,
      say`${cause}. Correct the row, or pass ${option('columns', [source + 1, target + 1])} to read the graph without weights.`,
    )
  }

  /** Whether the row is an undirected edge of a directed graph. */
  private goesBothWays(): boolean {
    const { columns, directed, directionIsAssumed } = this.rules
    if (columns.type === NO_COLUMN || !(directed || directionIsAssumed)) return false
    const type = this.text(columns.type)
    const bothWays = (type === '' && this.rules.untypedGoBothWays) || EDGE_TYPES[type.toLowerCase()]
    if (bothWays === undefined) {
      throw this.fault(
        0,
        say`the type ${quoted(type)} is neither Directed nor Undirected. Correct the row, or pass ${option('directed', false)}.`,
      )
    }
    if (!bothWays && !directed && directionIsAssumed)
      throw readAgain(this.context.input, this.row.offset, { oneWay: true })
    return bothWays && directed
  }
}
