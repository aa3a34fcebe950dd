// Building and changing stores.

import * as io from '@graphmill/graph-io'
import { type GraphSource, importSource, pathOf } from '../job/sources.js'
import { factsOf, type GraphFacts, warningsOf } from './facts.js'
import { libraryCall, OPEN_NAMES, type OpenOptions } from './options.js'
import { withResources } from './resources.js'

interface ImportOptions extends OpenOptions {
  /** Replace a store that is already there. Nothing else is ever replaced. */
  force?: boolean
}

interface UpdateOptions extends Omit<OpenOptions, (typeof NOT_FOR_UPDATES)[number]> {
  /** A graph file, or edges. */
  add?: string | io.Edges
  /** These go first. Their vertices stay. */
  remove?: string | io.Edges
  /** Write the store's files anew, however few the changes are. */
  merge?: boolean
}

type Changes = Pick<
  io.UpdateReport,
  'added' | 'removed' | 'reweighted' | 'missing' | 'present' | 'newVertices' | 'merged'
>

const NOT_FOR_UPDATES = [
  'order',
  'weightAttribute',
  'whereVertex',
  'within',
  'around',
  'hops',
  'largestComponent',
] as const
const UPDATE_NAMES = [
  ...OPEN_NAMES.filter((name) => !NOT_FOR_UPDATES.some((each) => each === name)),
  ...['add', 'remove', 'merge'],
]

/** Builds a store, which `open` and `run` then take without reading the source again. A failure leaves nothing behind. */
export function importGraph(
  source: GraphSource,
  store: string | URL,
  options: ImportOptions = {},
): Promise<GraphFacts> {
  return libraryCall('importGraph', options, [...OPEN_NAMES, 'force'], async (options) => {
    const report = await withResources(options, ({ resources }) =>
      importSource(source, options, resources, (file, all) =>
        io.importGraph(file, pathOf(store), all),
      ),
    )
    return factsOf(report.graph, warningsOf(report, options), report)
  })
}

/** Adds and removes edges, all or nothing. A graph that is already open stays as it was until its `refresh`. */
export function updateStore(
  store: string | URL,
  options: UpdateOptions,
): Promise<GraphFacts & Changes> {
  return libraryCall('updateStore', options, UPDATE_NAMES, async (options) => {
    const {
      graph,
      read,
      warnings,
      notes: _,
      ...changes
    } = await withResources(options, ({ resources }) =>
      io.updateStore(pathOf(store), { ...options, ...resources }),
    )
    return {
      ...factsOf(graph, [...read.flatMap((each) => each.warnings), ...warnings]),
      ...changes,
    }
  })
}
