// `neighbours` and `path`. Their answers may be millions of ids, so they are printed in pieces.

import { DIRECTIONS, type Direction } from '@graphmill/engine/internal'
import { choosesPart, isStoreFolder } from '@graphmill/graph-io/internal'
import {
  attributeCell,
  findPath,
  questionsOn,
  type Session,
  shownAttributes,
} from '@graphmill/runner/internal'
import { collectGarbage, MIB, quoted, statOf, throwIfAborted } from '@graphmill/runtime/internal'
import type { Command } from 'commander'
import { Option } from '../commander.js'
import { type Context, withContext } from '../context.js'
import { QUICK_FILE_BYTES } from '../early-threads.js'
import { examples } from '../examples.js'
import { narrator } from '../narrator.js'
import { openGraph } from '../open-graph.js'
import { addCommonOptions, addReadOptions, type CommonFlags, GRAPH_ARGUMENT } from '../options.js'
import { formatValue } from '../present-result.js'
import { type ReadFlags, readOptionsOf } from '../read-flags.js'
import { table } from '../terminal.js'

interface QuestionFlags extends CommonFlags, ReadFlags {
  direction: Direction
  label?: string
  weighted?: boolean
}

/** Ranks, in order. It can be read more than once. */
type Answer = () => Iterable<Uint32Array | number[]>

const [ROWS_PER_PIECE, TEXT_PER_PIECE] = [2 ** 10, 2 ** 16]
/** Left to itself, the collector lets printed text pile up beyond a tight cap. */
const [PIECES_PER_CHECK, MARGIN_BYTES] = [32, 12 * MIB]

function addQuestionOptions(command: Command): Command {
  command
    .addOption(
      new Option('--direction <way>', 'which way to follow edges')
        .choices(DIRECTIONS)
        .default('out'),
    )
    .option('--label <name>', 'an attribute to print beside each id')
  return addCommonOptions(addReadOptions(command))
}

export function addNeighbours(program: Command): void {
  const command = program
    .command('neighbours')
    .description("list a vertex's neighbours, without loading the graph")
    .argument('<graph>', GRAPH_ARGUMENT)
    .argument('<id>', 'the vertex')
  addQuestionOptions(command)
    .addHelpText(
      'after',
      examples(
        'neighbours my-store 42',
        'neighbours my-store 42 --direction in --label name --json',
      ),
    )
    .action((graph: string, id: string, flags: QuestionFlags) =>
      ask(graph, flags, (session, context) => printNeighbours(session, id, flags, context)),
    )
}

export function addPath(program: Command): void {
  const command = program
    .command('path')
    .description('find a shortest path between two vertices, without loading the graph')
    .argument('<graph>', GRAPH_ARGUMENT)
    .argument('<from>', 'where it starts')
    .argument('<to>', 'where it ends')
    .option('--weighted', 'the least total weight, in place of the fewest edges')
  addQuestionOptions(command)
    .addHelpText('after', examples('path my-store 42 977', 'path roads.gr 1 977 --weighted --json'))
    .action((graph: string, from: string, to: string, flags: QuestionFlags) =>
      ask(graph, flags, (session, context) => printPath(session, [from, to], flags, context)),
    )
}

function ask(
  graph: string,
  flags: QuestionFlags,
  answer: (session: Session, context: Context) => Promise<void>,
): Promise<void> {
  const options = readOptionsOf(flags)
  // Only a large import has use for further threads.
  const file = statOf(graph)
  const isQuick = file?.isFile()
    ? file.size <= QUICK_FILE_BYTES
    : isStoreFolder(graph) && !choosesPart(options)
  const threads = flags.threads ?? (isQuick ? 1 : undefined)
  return withContext({ ...flags, threads }, async (context) => {
    const session = await openGraph(graph, options, context, { mayHold: true })
    await session.collectGarbage()
    shownAttributes(questionsOn(session).store, flags)
    await answer(session, context)
  })
}

async function printNeighbours(
  session: Session,
  id: string,
  flags: QuestionFlags,
  context: Context,
) {
  const { questions } = session
  const rank = questions.rankOf(id)
  const answer = () => questions.neighboursInPieces(rank, flags.direction)
  if (flags.json) return print(jsonOf(session, 'neighbours', answer, {}, flags, context), context)
  if (questions.degree(rank, flags.direction) === 0) {
    const way = { out: 'out-', in: 'in-', both: '' }[
      session.store.graph.directed ? flags.direction : 'both'
    ]
    return context.terminal.inform(`${quoted(id)} has no ${way}neighbours.`)
  }
  function* lines() {
    for (const rows of rowsOf(session, answer, flags)) {
      const labelled = () => table(rows.map((row) => [row.id, String(row.label ?? '')]))
      yield [...(flags.label === undefined ? rows.map((row) => row.id) : labelled()), '']
    }
  }
  return print(lines(), context)
}

async function printPath(
  session: Session,
  ends: [string, string],
  flags: QuestionFlags,
  context: Context,
) {
  const { terminal } = context
  const found = await findPath(session, ends, flags, {
    ...narrator(context),
    onOutgrown: () =>
      terminal.inform('The search outgrows the memory, so an engine takes it over.'),
  })
  if (!found)
    return terminal.result({ path: null, length: null, labels: flags.label && null }, [
      `There is no path from ${ends[0]} to ${ends[1]}.`,
    ])
  const { ranks, length } = found
  const answer = () => [ranks]
  if (flags.json) return print(jsonOf(session, 'path', answer, { length }, flags, context), context)
  function* lines() {
    let before = 'path: '
    for (const rows of rowsOf(session, answer, flags)) {
      const names = rows.map(({ id, label = null }) => (label === null ? id : `${id} (${label})`))
      yield [before + names.join(' → ')]
      before = ' → '
    }
    yield ['', `length: ${formatValue(length)}`, '']
  }
  return print(lines(), context)
}

/** A few at a time, and never none. */
function* rowsOf(session: Session, answer: Answer, flags: Pick<QuestionFlags, 'label'>) {
  const { store } = session.questions
  const { label: attribute } = shownAttributes(store, flags)
  let rows = []
  let size = 0
  for (const ranks of answer()) {
    for (const rank of ranks) {
      const [id, label] = [store.ids.nameOf(rank), attribute && attributeCell(attribute, rank)]
      size += id.length + (typeof label === 'string' ? label.length : 0)
      if (rows.push({ id, label }) < ROWS_PER_PIECE && size < TEXT_PER_PIECE) continue
      yield rows
      rows = []
      size = 0
    }
  }
  if (rows.length > 0) yield rows
}

/** One object: the ids under `name`, any labels in the same order, and then the `rest`. */
function* jsonOf(
  session: Session,
  name: string,
  answer: Answer,
  rest: object,
  flags: QuestionFlags,
  { terminal }: Context,
) {
  function* list(opening: string, field: 'id' | 'label') {
    let before = opening
    for (const rows of rowsOf(session, answer, field === 'label' ? flags : {})) {
      yield [before + JSON.stringify(rows.map((row) => row[field])).slice(1, -1)]
      before = ','
    }
    if (before === opening) yield [opening]
  }
  yield* list(`{"${name}":[`, 'id')
  if (flags.label !== undefined) yield* list('],"labels":[', 'label')
  yield [`],${JSON.stringify({ ...rest, warnings: terminal.warnings }).slice(1)}`, '']
}

async function print(pieces: Iterable<string[]>, { terminal, resources }: Context): Promise<void> {
  let count = 0
  for (const piece of pieces) {
    throwIfAborted(resources.signal)
    const isDue = ++count % PIECES_PER_CHECK === 0
    if (isDue && process.memoryUsage.rss() > resources.memoryBytes - MARGIN_BYTES) collectGarbage()
    if (!(await terminal.resultPiece(piece))) return
  }
}
