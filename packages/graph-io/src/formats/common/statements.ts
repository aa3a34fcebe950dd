// Edges with a relation between their ends, as SIF and N-Triples have them. A condition sees all three.

import { bindCondition, type Filter, indexOfName } from '../../condition/filter.js'
import { KEPT, RowTester } from '../../condition/row-tester.js'
import { parseCondition } from '../../condition/syntax.js'
import type { PlanContext, ReadContext } from '../../contract/plan.js'
import type { Input } from '../../files/input.js'
import { addSpelledEdge, addSpelledVertex } from '../../text/ids.js'
import type { Scanner } from '../../text/scanner.js'

const USUAL_NAMES = ['source', 'relation', 'target']

/** `names` are the format's own words for the three. */
export function statementFilter({ options }: PlanContext, input: Input, names: string[]) {
  if (options.where === undefined) return undefined
  return bindCondition(parseCondition(options.where, 'where'), {
    owner: input.name,
    names,
    find(name) {
      const index = Math.max(indexOfName(names, name), indexOfName(USUAL_NAMES, name))
      return index < 0 ? undefined : { index, name }
    },
  })
}

/** Takes the fields of the scanner's line by their places in its window. */
export class Statements {
  private readonly tester: RowTester | undefined
  /** The start and the end of the source, the relation and the target. */
  private readonly fields = new Int32Array(6)
  private readonly spans = new Int32Array(9)

  constructor(
    private readonly context: ReadContext,
    private readonly scanner: Scanner,
    filter: Filter | undefined,
  ) {
    this.tester = filter && new RowTester(filter)
  }

  /** Sets the relation of the edges that follow. */
  relate(start: number, end: number): void {
    this.fields[2] = start
    this.fields[3] = end
  }

  addVertex(start: number, end: number): void {
    const { sink, wantsDropped } = this.context
    if (!wantsDropped) addSpelledVertex(sink, this.scanner.bytes, start, end, 0)
  }

  addEdge(start: number, end: number, from: number, to: number): void {
    const { sink, tally, wantsDropped } = this.context
    const { bytes } = this.scanner
    tally.entries++
    if (!this.tester || this.isKept(this.tester, start, end, from, to)) {
      if (!wantsDropped) addSpelledEdge(sink, bytes, start, end, from, to, 1)
      return
    }
    tally.dropped = (tally.dropped ?? 0) + 1
    if (!wantsDropped) return
    addSpelledVertex(sink, bytes, start, end, 0)
    addSpelledVertex(sink, bytes, from, to, 0)
  }

  private isKept(tester: RowTester, start: number, end: number, from: number, to: number): boolean {
    const { fields, spans, scanner } = this
    const { columns } = tester.filter
    fields[0] = start
    fields[1] = end
    fields[4] = from
    fields[5] = to
    for (let slot = 0; slot < columns.length; slot++) {
      spans[3 * slot] = fields[2 * columns[slot].index]
      spans[3 * slot + 1] = fields[2 * columns[slot].index + 1]
    }
    const verdict = tester.test(scanner.bytes, spans, 0)
    if (verdict >= 0) throw scanner.fault(start, tester.problem(verdict))
    return verdict === KEPT
  }
}
