// Pictures are a layer above the runner, so its graphs get their `draw` here.

import type { DrawOptions, DrawReport } from '@graphmill/draw'
import {
  type GraphSource,
  type OpenOptions,
  open as openPlain,
  type Graph as PlainGraph,
} from '@graphmill/runner'

/** A graph that is ready for any number of runs. Calls that overlap take turns. */
export interface Graph extends PlainGraph {
  /** Writes a picture of the graph: an `.html` page to explore, or a still `.svg`. */
  draw(path: string | URL, options?: DrawOptions): Promise<DrawReport>
}

async function draw(this: PlainGraph, path: string | URL, options?: DrawOptions) {
  // A copy, since the caller may change the object for the next call while the code loads.
  const given = options && typeof options === 'object' ? { ...options } : options
  return (await import('@graphmill/draw')).draw(this, path, given)
}

/** Opens a store, or imports any other source for as long as the graph is open: in memory, if it fits. */
export async function open(source: GraphSource, options: OpenOptions = {}): Promise<Graph> {
  const method = { value: draw, writable: true, configurable: true }
  return Object.defineProperty(await openPlain(source, options), 'draw', method) as Graph
}
