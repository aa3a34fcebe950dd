import { option, quoted, say } from '@graphmill/runtime/internal'
import { HASH } from '../../base/bytes.js'
import type { Plan, PlanContext } from '../../contract/plan.js'
import type { GraphCollector, Key } from '../../document/collector.js'
import { keyOf } from '../../document/keys.js'
import { planDocument } from '../../document/plan-document.js'
import type { Input } from '../../files/input.js'
import { textOf } from '../../text/lexer.js'
import { Tokens } from '../../text/tokens.js'
import { unstatedDirection } from '../common/notations.js'

export async function planLgl(context: PlanContext): Promise<Plan> {
  if (context.options.directed === undefined)
    context.warn(unstatedDirection((await context.text()).name, 'LGL itself takes'))
  return planDocument(context, { description: 'LGL', parse })
}

function* parse(input: Input, graph: GraphCollector): Generator<void> {
  const tokens = new Tokens(input, { comments: '' })
  const token = (skipped = 0) => textOf(tokens.bytes, tokens.start + skipped, tokens.stop)
  let source: Key | undefined
  for (; tokens.nextFilledLine(); yield) {
    graph.offset = tokens.lineOffset
    if (tokens.bytes[tokens.start] === HASH) {
      source = keyOf(token(1) || tokens.expect('the name after "#"').text())
      graph.addVertex(source)
    } else if (source === undefined) {
      throw graph.fault(
        say`an LGL file starts with a line like "# vertex". Add it, or name another format with ${option('format')}.`,
      )
    } else {
      const target = keyOf(token())
      graph.addEdge({
        source,
        target,
        attributes: tokens.next() ? [['weight', token()]] : undefined,
      })
    }
    if (tokens.next()) {
      throw graph.fault(
        say`${quoted(token())} is one word too many, as LGL has no comments and no blanks in names. Correct the line, or name another format with ${option('format')}.`,
      )
    }
  }
}
