// The way of a picture: claim the file, run the algorithms, lay out, write.

import { basename } from 'node:path'
import { isAlgorithm } from '@graphmill/algorithms/internal'
import {
  claimOutput,
  type Output,
  type ResultColumn,
  SequentialWriter,
  whileRead,
} from '@graphmill/graph-io/internal'
import {
  type FrontEnd,
  type Outcome,
  Outputs,
  refuseToOverwrite,
  type Session,
  shownAttributes,
  withValuesOf,
} from '@graphmill/runner/internal'
import { ResourceError } from '@graphmill/runtime'
import { fitTeam, MIB, option, say, throwIfAborted } from '@graphmill/runtime/internal'
import { pageOf } from '../formats/html.js'
import { svgOf } from '../formats/svg.js'
import { type Measure, ofColumn } from '../marks/measure.js'
import { Pace } from '../pace.js'
import { compose, drawingBytes } from './compose.js'
import type { Drawn, Settings } from './options.js'
import {
  ambiguitiesOf,
  checkAhead,
  GROUPERS,
  isRunnable,
  noNumbers,
  type Origin,
  type Plan,
  plansFor,
} from './plan.js'

const WHAT = 'Drawing'

type Front = Omit<FrontEnd<void>, 'bytesFor' | 'show'>

/** `inputs` are files that may not be overwritten. `withSession` lends the graph, once the options have been checked. */
export async function drawPicture(
  settings: Settings,
  inputs: (string | undefined)[],
  withSession: (action: (session: Session) => Promise<Drawn>) => Promise<Drawn>,
  front: Front,
): Promise<Drawn> {
  const { path, colour, size, forRuns } = settings
  throwIfAborted(front.signal)
  const modules = [colour, size].filter((name) => name !== undefined && isRunnable(name))
  refuseToOverwrite(path, [...inputs, forRuns.sources, ...modules])
  await checkAhead(settings)
  const output = claimOutput(path)
  try {
    return await withSession(async (session) => {
      refuseToOverwrite(path, session.inputs)
      shownAttributes(session.store, settings)
      const plans = await plansFor(session.store, settings)
      front.onWarnings(ambiguitiesOf(session.store, settings))
      return withFirstThatFits(plans, front, (plan, front) =>
        measureAndDraw(session, plan, settings, output, front),
      )
    })
  } finally {
    output.discard()
  }
}

/** A plan that lacks memory is refused before any of it runs, so the next loses no time. */
async function withFirstThatFits(
  [plan, next]: Plan[],
  front: Front,
  carryOut: (plan: Plan, front: Front) => Promise<Drawn>,
): Promise<Drawn> {
  const lackOf = (error: unknown) => (error instanceof ResourceError && error.enoughBytes) || 0
  try {
    return await carryOut(plan, front)
  } catch (refusal) {
    if (!next || !lackOf(refusal)) throw refusal
    const drawn = await carryOut(next, front).catch((error) => {
      throw lackOf(error) > lackOf(refusal) ? refusal : error
    })
    const megabytes = Math.ceil(lackOf(refusal) / MIB)
    const remedy = megabytes < Infinity ? say` It needs ${option('memory', `${megabytes}M`)}.` : ''
    front.onWarnings([
      say`${GROUPERS[1]} found the communities, since ${GROUPERS[0]}, which finds better ones, does not fit in memory.${remedy}`,
    ])
    return drawn
  }
}

function measureAndDraw(
  session: Session,
  plan: Plan,
  settings: Settings,
  output: Output,
  front: Front,
): Promise<Drawn> {
  const { requests } = plan
  const { signal, onProgress } = front
  const show = async ({ top, result, job }: Outcome) => ({
    names: result.columns.map(({ name }) => name),
    isGroups: top === 'groups' || job.offers?.showsGroups === true,
  })
  const outputs = requests.map(() => new Outputs({}, []))
  const last = { what: WHAT, bytesWith: drawingBytes(session.store, settings.limit) }
  const silent = { ...front, bytesFor: () => 0, show }
  const draw = async (columns: ResultColumn[], runs: Awaited<ReturnType<typeof show>>[]) => {
    const { store } = session
    const unread = [...columns]
    const measures = new Map(
      runs.map(({ names, isGroups }, run) => {
        const origin = requests[run].name
        const own = unread.splice(0, names.length).map((column, i) => {
          // A module's file says little of what it measures, and may be named after a built-in.
          const name = isAlgorithm(origin) ? column.name : `${names[i]} (${basename(origin)})`
          return ofColumn(store, { ...column, name }, isGroups && i === 0)
        })
        return [origin, own]
      }),
    )
    const results = [...measures.values()].flat()
    const measureOf = (origin: Origin) =>
      typeof origin === 'string' ? (measures.get(origin) as Measure[])[0] : origin(store)
    const [colour, size] = [plan.colour, plan.size].map(measureOf)
    if (size.kind !== 'numbers') throw noNumbers(size.name)
    const { label } = shownAttributes(store, settings)
    const graph = { store, colour, size, label, results, pace: new Pace(front) }
    const groups = plan.groups === undefined ? undefined : measureOf(plan.groups)
    const picture = await compose(graph, groups, settings)
    const writer = new SequentialWriter(output.file, { phase: 'writing', signal, onProgress })
    await whileRead(writer.writeText({ html: pageOf, svg: svgOf }[settings.format](picture)))
    throwIfAborted(signal)
    output.commit()
    const { marks, links } = picture
    return {
      vertices: marks.length,
      edges: links.sources.length + marks.filter(({ hasLoop }) => hasLoop).length,
      grouped: groups !== undefined,
    }
  }
  return withValuesOf(session, requests, silent, outputs, last, (columns, runs) =>
    session.withMemoryFreed(front, async (memoryBytes) => {
      await fitTeam(session.resources.team, WHAT, last.bytesWith, memoryBytes)
      return draw(columns, runs)
    }),
  )
}
