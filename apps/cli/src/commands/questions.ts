// `neighbours` and `path`. Their answers may be millions of ids, so they are printed in pieces.

import { DIRECTIONS, type Direction } from '@graphmill/engine/internal'
import { choosesPart, isStoreFolder } from '@graphmill/graph-io/internal'
import {
  attributeCell,
  type FoundPath,
  findPath,
  questionsOn,
  type Session,
  shownAttributes,
} from '@graphmill/runner/internal'
import { quoted, statOf } from '@graphmill/runtime/internal'
import type { Command } from 'commander'
import { Option } from '../commander.js'
import { type Context, withContext } from '../context.js'
import { QUICK_FILE_BYTES } from '../early-threads.js'
import { examples } from '../examples.js'
import { narrator } from '../narrator.js'
import { openGraph } from '../open-graph.js'
import { addCommonOptions, addReadOptions, type CommonFlags, GRAPH_ARGUMENT } from '../options.js'
import { drawnPath } from '../present-path.js'
import { formatValue } from '../present-result.js'
import { jsonList, linesOf, type Printout } from '../printout.js'
import { type ReadFlags, readOptionsOf } from '../read-flags.js'
import { tableLines } from '../table.js'

interface QuestionFlags extends CommonFlags, ReadFlags {
  direction: Direction
  label?: string
  weighted?: boolean
}

/** Labels are lined up in blocks of at most so many rows, or about so much text. */
const [ROWS_PER_BLOCK, TEXT_PER_BLOCK] = [2 ** 10, 2 ** 16]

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
    shownAttributes((await questionsOn(session)).store, flags)
    await answer(session, context)
  })
}

async function printNeighbours(
  { questions }: Session,
  id: string,
  flags: QuestionFlags,
  { terminal, resources }: Context,
) {
  const { store } = questions
  const rank = questions.rankOf(id)
  if (!flags.json && questions.degree(rank, flags.direction) === 0) {
    const way = { out: 'out-', in: 'in-', both: '' }[
      store.graph.directed ? flags.direction : 'both'
    ]
    return terminal.inform(`${quoted(id)} has no ${way}neighbours.`)
  }
  const { label } = shownAttributes(store, flags)
  function* each<Value>(valueFor: (rank: number) => Value): Generator<Value> {
    for (const ranks of questions.neighboursInPieces(rank, flags.direction))
      for (let i = 0; i < ranks.length; i++) yield valueFor(ranks[i])
  }
  const names = each((other) => store.ids.nameOf(other))
  const text = label
    ? inBlocks(each((other) => [store.ids.nameOf(other), attributeCell(label, other)] as const))
    : names
  const labels = label && jsonList(each((other) => attributeCell(label, other)))
  return terminal.longResult({ neighbours: jsonList(names), labels }, linesOf(text), resources)
}

function* inBlocks(neighbours: Iterable<readonly [id: string, label: unknown]>): Generator<string> {
  let rows: string[][] = []
  let size = 0
  for (const [id, label] of neighbours) {
    size += id.length + (typeof label === 'string' ? label.length : 0)
    if (rows.push([id, String(label ?? '')]) < ROWS_PER_BLOCK && size < TEXT_PER_BLOCK) continue
    yield* tableLines(rows)
    rows = []
    size = 0
  }
  yield* tableLines(rows)
}

function printPath(
  session: Session,
  ends: [string, string],
  flags: QuestionFlags,
  context: Context,
) {
  const { terminal, resources } = context
  async function showPath(found: FoundPath | undefined): Promise<void> {
    if (!found)
      return terminal.result({ path: null, length: null, labels: flags.label && null }, [
        `There is no path from ${ends[0]} to ${ends[1]}.`,
      ])
    const { ranks, length } = found
    const { store } = session.questions
    const { label } = shownAttributes(store, flags)
    function* each<Value>(valueFor: (rank: number) => Value): Generator<Value> {
      for (let step = 0; step < ranks.length; step++) yield valueFor(ranks.at(step) as number)
    }
    const names = each((rank) => store.ids.nameOf(rank))
    function* text(): Printout {
      yield* drawnPath(names, ranks, label, 'path: ')
      yield* linesOf(['', `length: ${formatValue(length)}`])
    }
    const labels = label && jsonList(each((rank) => attributeCell(label, rank)))
    return terminal.longResult({ path: jsonList(names), labels, length }, text(), resources)
  }
  return findPath(session, ends, flags, {
    ...narrator(context),
    onOutgrown: () =>
      terminal.inform('The search outgrows the memory, so an engine takes it over.'),
    showPath,
  })
}
