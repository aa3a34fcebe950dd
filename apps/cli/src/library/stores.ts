// Building and changing stores.

import * as io from '@graphmill/graph-io/internal'
import {
  checkNames,
  OPEN_NAMES,
  type OpenOptions,
  type ResourceOptions,
  translating,
} from './options.js'
import { claimResources, type OwnResources } from './resources.js'
import { factsOf, type GraphFacts, type GraphSource, importSource, pathOf } from './sources.js'

interface ImportOptions extends OpenOptions {
  /** Replace a store that is already there. Nothing else is ever replaced. */
  force?: boolean
}

interface UpdateOptions extends Omit<OpenOptions, 'order' | 'weightAttribute'> {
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

const UPDATE_NAMES = [
  ...OPEN_NAMES.filter((name) => name !== 'order' && name !== 'weightAttribute'),
  ...['add', 'remove', 'merge'],
]

async function withResources<Value>(
  options: ResourceOptions,
  use: (resources: OwnResources) => Promise<Value>,
): Promise<Value> {
  const { resources, free } = claimResources(options)
  try {
    return await use(resources)
  } finally {
    await free()
  }
}

/** Builds a store, which `open` and `run` then take without reading the source again. A failure leaves nothing behind. */
export function importGraph(
  source: GraphSource,
  store: string | URL,
  options: ImportOptions = {},
): Promise<GraphFacts> {
  return translating(async () => {
    checkNames(options, [...OPEN_NAMES, 'force'], 'importGraph')
    return withResources(options, (own) =>
      importSource(source, options, own, (file, all) => io.importGraph(file, pathOf(store), all)),
    )
  })
}

/** Adds and removes edges, all or nothing. A graph that is already open stays as it was. */
export function updateStore(
  store: string | URL,
  options: UpdateOptions,
): Promise<GraphFacts & Changes> {
  return translating(async () => {
    checkNames(options, UPDATE_NAMES, 'updateStore')
    const {
      graph,
      read,
      notes,
      warnings: _,
      ...changes
    } = await withResources(options, (resources) =>
      io.updateStore(pathOf(store), { ...options, ...resources }),
    )
    return { ...factsOf(graph, [...read.flatMap((each) => each.notes), ...notes]), ...changes }
  })
}
