// LDBC Graphalytics: NAME.e has the edges, NAME.v every vertex, NAME.properties the rest.

import { basename, dirname, join } from 'node:path'
import { InputError } from '@graphmill/runtime'
import { formatCount, MIB, option, quoted, say } from '@graphmill/runtime/internal'
import { type Clues, defineFormat } from '../../contract/format.js'
import type { Plan, PlanContext } from '../../contract/plan.js'
import { LAYOUT_OPTIONS } from '../../contract/read-options.js'
import type { ExportJob } from '../../contract/writer.js'
import { malformed } from '../../files/faults.js'
import { extensionOf, hasGzipSuffix, readHead, withoutGzipSuffix } from '../../files/input.js'
import { findId } from '../../table/edge-table.js'
import { planTable } from '../../table/plan-table.js'
import { planVertexTable } from '../../table/plan-vertices.js'
import { headerForText, idSpeller, tableReadBack, writeTable } from '../common/tables.js'
import { eachIndex } from '../common/write.js'

/** Looks a key up by its last part: every key starts with `graph.NAME.`. */
type Properties = (key: string) => string | undefined

async function readProperties(
  path: string | undefined,
  { opener }: PlanContext,
): Promise<Properties> {
  const text = path ? readHead(await opener.text(path), MIB).toString() : ''
  const entries = text.split(/[\r\n]+/).flatMap((line) => {
    const [, key, value] = /^\s*([^#!\s=:][^\s=:]*)\s*[=:](.*)$/.exec(line) ?? []
    return key ? [[`.${key.toLowerCase()}`, value.trim()]] : []
  })
  return (key) => entries.find(([name]) => name.endsWith(`.${key}`))?.[1]
}

async function planGraphalytics(context: PlanContext): Promise<Plan> {
  const { name, opener, options, warn } = context
  const extension = extensionOf(name)
  const propertiesPath =
    extension === 'properties' ? name : opener.tree.companionOf(name, 'properties')
  const property = await readProperties(propertiesPath, context)
  // The file beside it comes first: published properties files are known to misname their edges.
  const locate = (wanted: string, key: string) => {
    const named = property(key)
    if (extension === wanted) return name
    return (
      opener.tree.companionOf(name, wanted) ??
      (named && extensionOf(named) === wanted ? join(dirname(name), basename(named)) : undefined)
    )
  }
  const edgePath = ['v', 'properties'].includes(extension) ? locate('e', 'edge-file') : name
  if (!edgePath) {
    throw new InputError(
      say`${name}: its edge file, ${withoutGzipSuffix(name).replace(/[^.]*$/, 'e')}, is missing. Put it beside this one, or name another format with ${option('format')}.`,
    )
  }
  const vertexPath = options.vertices ?? locate('v', 'vertex-file')

  const stated = property('directed')?.toLowerCase()
  if (stated !== undefined && !['true', 'false'].includes(stated)) {
    throw new InputError(`${propertiesPath}: directed is ${quoted(stated)}. Make it true or false.`)
  }
  const names = property('edge-properties.names')?.split(/\s*,\s*/) ?? []
  const weight = names.indexOf(property('sssp.weight-property') ?? 'weight')
  const columns = options.columns ?? (weight >= 0 ? [1, 2, 3 + weight] : undefined)
  const tableContext = { ...context, options: { ...options, columns } }
  const plan = planTable(await opener.text(edgePath), tableContext, {
    directed: stated !== 'false',
    startsWithEnds: true,
  })
  if (vertexPath) {
    const listing = { bipartite: options.bipartite, plain: !options.vertices, ends: plan.ends }
    plan.parts.push(planVertexTable(await opener.text(vertexPath), context, listing))
  }

  const companions = [vertexPath, propertiesPath].flatMap((path) => (path ? [basename(path)] : []))
  return {
    ...plan,
    description: `Graphalytics${companions.length > 0 ? ` (with ${companions.join(' and ')})` : ''}`,
    hasVertexList: true,
    review(found) {
      const { count, example } = found.undeclared
      if (vertexPath && count > 0) {
        throw malformed(
          plan.data,
          findId(plan.data, plan.layout, example),
          say`the vertex ${quoted(example)} is not in ${vertexPath}. Add it there, or pass ${option('format', 'edge-list')} to do without that file.`,
        )
      }
      plan.review?.(found)
      for (const [what, actual] of [
        ['vertices', found.vertices],
        ['edges', found.tallies[0].entries],
      ] as const) {
        const promised = Number(property(`meta.${what}`) ?? actual)
        if (promised !== actual)
          warn(
            `${propertiesPath} promises ${formatCount(promised)} ${what}, but there are ${formatCount(actual)}. Check that the files are whole.`,
          )
      }
    },
  }
}

async function write(job: ExportJob): Promise<void> {
  const { graph, ids } = job
  const stem = withoutGzipSuffix(job.path).replace(/\.(e|v|properties)$/i, '')
  const gzip = hasGzipSuffix(job.path) ? '.gz' : ''
  const name = basename(stem)
  const id = idSpeller(job, ' ')
  await writeTable({ ...job, path: `${stem}.e${gzip}` }, ' ', headerForText(job))
  if (!ids.bipartite)
    await job
      .create(`${stem}.v${gzip}`)
      .writeText(eachIndex(graph.vertices, (rank) => `${id(rank)}\n`))
  const properties = {
    ...(!ids.bipartite && { 'vertex-file': `${name}.v${gzip}` }),
    'edge-file': `${name}.e${gzip}`,
    'meta.vertices': graph.vertices,
    'meta.edges': graph.edges,
    directed: graph.directed,
    ...(graph.weights && { 'edge-properties.names': 'weight', 'edge-properties.types': 'real' }),
  }
  const prefix = `graph.${name.replace(/[^\w.-]/g, '_')}`
  const lines = Object.entries(properties).map(([key, value]) => `${prefix}.${key} = ${value}\n`)
  await job.create(`${stem}.properties`).writeText(lines)
}

const isLoneEdgeFile = ({ name, opener: { tree } }: Clues) =>
  extensionOf(name) === 'e' && !tree.companionOf(name, 'v') && !tree.companionOf(name, 'properties')

export const graphalytics = defineFormat({
  name: 'graphalytics',
  extensions: ['e', 'v', 'properties'],
  accepts: LAYOUT_OPTIONS,
  recognise: { bySignature: (_, clues) => clues.isNamed && !isLoneEdgeFile(clues) },
  plan: planGraphalytics,
  writer: { hasSeveralFiles: true, readBack: tableReadBack, write },
})
