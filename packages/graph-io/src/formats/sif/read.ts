import { UsageError } from '@graphmill/runtime'
import { option, quoted, say } from '@graphmill/runtime/internal'
import { HASH, isBlank, isByteOrderMark, isLineEnd, QUOTE, SPACE, TAB } from '../../base/bytes.js'
import type { Filter } from '../../condition/filter.js'
import { type Plan, type PlanContext, partOf, type Reader } from '../../contract/plan.js'
import { malformed, placeOf, readAgain } from '../../files/faults.js'
import type { Input } from '../../files/input.js'
import { checkId } from '../../text/ids.js'
import { restOfLine } from '../../text/lexer.js'
import { Scanner } from '../../text/scanner.js'
import { openingOf } from '../common/notations.js'
import { Statements, statementFilter } from '../common/statements.js'

/** SIF has no header, but tables that are saved as SIF do. */
const HEADER =
  /^#?"?(source|from|node_?[1a]|participant_a)\w*"?\s+"?(interaction|relation|type|edge_?type)\w*"?\s+"?(target|to|node_?[2b]|participant_b)\w*"?(\s|$)/i

interface SifLayout {
  /** Only tabs separate, so that names may have spaces. */
  byTabs: boolean
  /** No tab has been seen so far, and one would overturn the plan. */
  isAssumed: boolean
  filter?: Filter
}

export async function planSif(context: PlanContext): Promise<Plan> {
  const { options, revisions, warn } = context
  const input = withoutHeader(await context.text(), context)
  const { delimiter } = options
  if (delimiter !== undefined && !['tab', '\t', 'space', ' '].includes(delimiter))
    throw new UsageError(say`For SIF, ${option('delimiter')} is tab or space.`)
  const byTabs = delimiter
    ? ['tab', '\t'].includes(delimiter)
    : (revisions.tabs ?? openingOf(input).includes('\t'))
  const filter = statementFilter(context, input, ['source', 'relation', 'target'])
  return {
    filtersRows: true,
    description: `SIF (fields apart by ${byTabs ? 'tabs' : 'blanks'})`,
    parts: [partOf(sifReader, input, { byTabs, isAssumed: !byTabs && !delimiter, filter })],
    review({ tallies: [{ entries, firstSeen }] }) {
      const { comment, noTarget, spaced } = firstSeen
      if (comment !== undefined)
        warn(`${placeOf(input, comment)} starts with "#", and such lines were skipped as comments.`)
      if (noTarget !== undefined)
        warn(
          `${placeOf(input, noTarget)} has a relation but no target. Such lines gave only their first vertex.`,
        )
      if (spaced === undefined || delimiter) return
      const doubt = say`the file has tabs, so a line with only spaces is the name of one vertex. Pass ${option('delimiter', 'space')} if it is an edge, or ${option('delimiter', 'tab')} if not.`
      if (entries === 0) throw malformed(input, spaced, doubt)
      warn(say`${placeOf(input, spaced)}: ${doubt}`)
    },
  }
}

function withoutHeader(input: Input, { warn }: PlanContext): Input {
  const scanner = new Scanner(input, 'lines')
  const line = restOfLine(scanner)
  const header = HEADER.exec(line)?.[0]
  if (header === undefined) return input
  if (header !== line) {
    throw malformed(
      input,
      input.start,
      say`this is the header of a table, whose further columns SIF would take for targets. Pass ${option('format', 'edge-list')} and ${option('columns', [1, 3])}.`,
    )
  }
  warn(`The first line of ${input.name}, ${quoted(line)}, was taken as a header.`)
  return { ...input, start: Math.min(input.end, scanner.offsetOf(scanner.at)) }
}

/** The fields of a line, which stays in the window as a whole. */
class SifFields extends Scanner {
  start = 0
  stop = 0

  constructor(
    input: Input,
    private readonly layout: SifLayout,
  ) {
    super(input, 'lines')
  }

  /** Moves to the next field of this line that is not empty. */
  next(): boolean {
    const { bytes } = this
    const { byTabs, isAssumed } = this.layout
    let { at } = this
    for (; isBlank(bytes[at]); at++) {
      if (isAssumed && bytes[at] === TAB)
        throw readAgain(this.input, this.offsetOf(at), { tabs: true })
    }
    this.start = this.at = at
    if (isLineEnd(bytes[at])) return false
    if (bytes[at] === QUOTE && this.takeQuoted()) return true
    for (let byte = bytes[at]; byte > SPACE || !this.endsField(byte); ) byte = bytes[++at]
    this.at = at
    if (byTabs) while (bytes[at - 1] === SPACE) at--
    this.stop = at
    return true
  }

  private endsField(byte: number): boolean {
    return byte === TAB || isLineEnd(byte) || (byte === SPACE && !this.layout.byTabs)
  }

  /** R and spreadsheets put names in quotes. A quote that does not enclose a field is part of it. */
  private takeQuoted(): boolean {
    const { bytes } = this
    let close = this.at + 1
    while (bytes[close] !== QUOTE && bytes[close] !== TAB && !isLineEnd(bytes[close])) close++
    if (bytes[close] !== QUOTE) return false
    let after = close + 1
    if (this.layout.byTabs) while (bytes[after] === SPACE) after++
    if (!this.endsField(bytes[after])) return false
    this.start++
    this.stop = close
    this.at = after
    return true
  }
}

export const sifReader: Reader<SifLayout> = {
  name: 'sif',
  read(context, layout) {
    const { input, tally, forEachPiece } = context
    const fields = new SifFields(input, layout)
    const statements = new Statements(context, fields, layout.filter)
    function saw(oddity: string, index: number): void {
      tally.firstSeen[oddity] ??= fields.offsetOf(index)
    }

    function readLine(): void {
      const { bytes, start, stop } = fields
      if (bytes[start] === HASH && bytes[start + 1] <= SPACE) {
        saw('comment', start)
        restOfLine(fields)
        return
      }
      checkId(fields, start, stop, 'source')
      const hasRelation = fields.next()
      statements.relate(fields.start, fields.stop)
      const before = tally.entries
      while (fields.next()) {
        checkId(fields, fields.start, fields.stop, 'target')
        statements.addEdge(start, stop, fields.start, fields.stop)
      }
      if (tally.entries > before) return
      if (hasRelation && fields.offsetOf(fields.at) >= input.end)
        throw fields.fault(
          start,
          'the file ends before the target of this line. Check that it is whole.',
        )
      if (hasRelation) saw('noTarget', start)
      else if (layout.byTabs && bytes.toString('latin1', start, stop).split(/ +/, 3).length > 2)
        saw('spaced', start)
      statements.addVertex(start, stop)
    }

    forEachPiece(fields, () => {
      for (; fields.at < fields.limit || fields.refill(); fields.at++) {
        if (isByteOrderMark(fields.bytes, fields.at)) fields.at += 3
        if (fields.next()) readLine()
      }
    })
  },
}
