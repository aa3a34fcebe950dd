// Every graph format. Detection, the option `format`, export, the threads and the tests go by this list.

import { UsageError } from '@graphmill/runtime'
import { didYouMean } from '@graphmill/runtime/internal'
import { extensionOf } from '../files/input.js'
import { adjacencyList } from './adjacency-list/index.js'
import { arrow } from './arrow/index.js'
import { csv } from './csv/index.js'
import { dimacs } from './dimacs/index.js'
import { dot } from './dot/index.js'
import { edgeList } from './edge-list/index.js'
import { gdf } from './gdf/index.js'
import { gexf } from './gexf/index.js'
import { gml } from './gml/index.js'
import { graphalytics } from './graphalytics/index.js'
import { graphChiAdjlist } from './graphchi-adjlist/index.js'
import { graphChiBinary } from './graphchi-binary/index.js'
import { graphml } from './graphml/index.js'
import { groups } from './groups/index.js'
import { json } from './json/index.js'
import { jsonl } from './jsonl/index.js'
import { konect } from './konect/index.js'
import { lgl } from './lgl/index.js'
import { ligra } from './ligra/index.js'
import { ligraBinary } from './ligra-binary/index.js'
import { matrix } from './matrix/index.js'
import { matrixMarket } from './matrix-market/index.js'
import { metis } from './metis/index.js'
import { nTriples } from './n-triples/index.js'
import { pajek } from './pajek/index.js'
import { parquet } from './parquet/index.js'
import { sif } from './sif/index.js'
import { tgf } from './tgf/index.js'
import { tsv } from './tsv/index.js'
import { tuples } from './tuples/index.js'
import { webGraph } from './webgraph/index.js'

/** Of two formats that recognise a file by the same question, the earlier is taken. */
export const FORMATS = [
  edgeList,
  csv,
  tsv,
  parquet,
  arrow,
  graphml,
  gexf,
  json,
  jsonl,
  matrixMarket,
  matrix,
  konect,
  ligra,
  ligraBinary,
  gml,
  pajek,
  dot,
  gdf,
  nTriples,
  sif,
  tgf,
  lgl,
  dimacs,
  metis,
  webGraph,
  graphChiAdjlist,
  graphChiBinary,
  adjacencyList,
  groups,
  graphalytics,
  tuples,
]

export type ListedFormat = (typeof FORMATS)[number]
export type FormatName = ListedFormat['name']
export const FORMAT_NAMES = FORMATS.map(({ name }) => name)

/** By its name, an alias or one of its extensions. */
export function formatNamed(text: string): ListedFormat {
  const word = text.toLowerCase()
  const found =
    FORMATS.find(({ name, aliases }) => name === word || aliases?.includes(word)) ??
    formatByExtension(`.${word}`)
  if (found) return found
  throw new UsageError(
    `There is no format "${text}".${didYouMean(word, FORMAT_NAMES)} The formats are: ${FORMAT_NAMES.join(', ')}.`,
  )
}

export function formatByExtension(path: string): ListedFormat | undefined {
  return FORMATS.find(({ extensions }) => extensions.includes(extensionOf(path)))
}
