import { option, quoted, say } from '@graphmill/runtime/internal'
import type { Plan, PlanContext } from '../../contract/plan.js'
import type { GraphCollector } from '../../document/collector.js'
import { DeclaredKeys, keyOf } from '../../document/keys.js'
import { planDocument } from '../../document/plan-document.js'
import { malformedFile } from '../../files/faults.js'
import type { Input } from '../../files/input.js'
import { restOfLine, textOf } from '../../text/lexer.js'
import { Tokens } from '../../text/tokens.js'

export function planTgf(context: PlanContext): Promise<Plan> {
  return planDocument(context, { description: 'TGF', listsVertices: true, parse })
}

function* parse(input: Input, graph: GraphCollector): Generator<void> {
  const tokens = new Tokens(input, { comments: '' })
  const token = () => keyOf(textOf(tokens.bytes, tokens.start, tokens.stop))
  const declared = new DeclaredKeys()
  let isAmongEdges = false
  for (; tokens.nextFilledLine(); yield) {
    graph.offset = tokens.lineOffset
    const key = token()
    if (key === '#') isAmongEdges ||= restOfLine(tokens) === ''
    else if (isAmongEdges) {
      tokens.expect('the target')
      const target = token()
      graph.addEdge({ source: key, target, attributes: [['label', restOfLine(tokens)]] })
    } else if (declared.add(key)) {
      // A key in words is a name already.
      const label = restOfLine(tokens)
      if (typeof key === 'number') graph.addVertex(key, label)
      else graph.addVertex(key, undefined, [['label', label, true]])
    } else {
      throw graph.fault(
        `the vertex ${quoted(`${key}`)} is listed twice. Remove one line, or check that the "#" above the edges is not missing.`,
      )
    }
  }
  if (isAmongEdges) return
  throw malformedFile(
    input,
    say`there is no line with only "#", which ends the vertices in TGF. Check that the file is whole, or pass ${option('format', 'edge-list')} if its lines are edges.`,
  )
}
