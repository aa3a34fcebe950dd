// Pictures of a graph that the library has opened. Programs written against these exports must keep working.

import { fileURLToPath } from 'node:url'
import type { AlgorithmName, AlgorithmOptions, Graph } from '@graphmill/runner'
import {
  type AlgorithmsOptions,
  type CallOptions,
  inLibraryTerms,
  jobOptionsOf,
  libraryCall,
  RUN_NAMES,
  runOptionsOf,
  withSessionOf,
} from '@graphmill/runner/internal'
import { UsageError } from '@graphmill/runtime'
import { type Message, picked } from '@graphmill/runtime/internal'
import { drawPicture } from './job/draw.js'
import { type Drawn, type PictureFormat, settingsOf } from './job/options.js'

/** A built-in algorithm, the path of your own module, or an attribute of the vertices. */
type Measure = AlgorithmName | (string & {}) | URL

type NamesOf<Each> = Each extends unknown ? keyof Each : never
type ValueOf<Each, Name> = Each extends unknown ? Each[Name & keyof Each] : never
/** An algorithm with no options has `unknown`, which would swallow the union. */
type AnyOptions = { [Name in AlgorithmName]: AlgorithmOptions[Name] & object }[AlgorithmName]

/** Those of all the built-ins, since the default ones take some too. */
type BuiltInParameters = {
  [Name in Exclude<NamesOf<AnyOptions>, 'source' | 'sources' | 'target'>]?: ValueOf<
    AnyOptions,
    Name
  >
}

/** How to draw a graph. Any further option goes to each algorithm that takes it. */
export interface DrawOptions
  extends Omit<AlgorithmsOptions<[]>, keyof BuiltInParameters>,
    BuiltInParameters {
  /** Default: by the file's extension. */
  format?: PictureFormat
  /** Default: `leiden`. */
  colour?: Measure
  /** The same as `colour`. */
  color?: Measure
  /** It must give numbers. Default: `pagerank`. */
  size?: Measure
  /** The attribute that names the vertices. Default: their ids. */
  label?: string
  /** With more vertices than this, their communities are drawn in their place. Default: 5000. */
  limit?: number
  /** For the layout, and for the algorithms. Default: 1. */
  seed?: number
  /** Default: the numbers of vertices and edges. */
  title?: string
}

/** What `draw` wrote. */
export interface DrawReport {
  files: string[]
  drawn: Drawn
  warnings: string[]
}

const OWN_NAMES = ['colour', 'color', 'size', 'label', 'limit', 'title']
const NAMES = [
  'format',
  ...OWN_NAMES,
  ...RUN_NAMES.filter((name) => !['with', 'groups', 'edgeOutput', 'target'].includes(name)),
]

/** Writes a picture of a graph: an `.html` page to explore, or a still `.svg`. */
export function draw(
  graph: Graph,
  path: string | URL,
  options: DrawOptions = {},
): Promise<DrawReport> {
  return libraryCall('draw', options, NAMES, async (options) => {
    const file = path instanceof URL ? fileURLToPath(path) : path
    if (typeof file !== 'string') throw new UsageError('draw takes the path of the file to write.')
    const own = Object.entries(picked(options, OWN_NAMES)).map(([name, value]) => [
      name,
      value instanceof URL ? value.href : value,
    ])
    const settings = settingsOf(file, {
      ...jobOptionsOf(runOptionsOf(options as CallOptions)),
      ...Object.fromEntries(own),
      outputFormat: options.format,
    })
    const { signal, onProgress } = options
    const told: Message[] = []
    const front = { signal, onProgress, onWarnings: (more: Message[]) => void told.push(...more) }
    const drawn = await drawPicture(settings, [], (action) => withSessionOf(graph, action), front)
    return { files: [file], drawn, warnings: told.map(inLibraryTerms) }
  })
}
