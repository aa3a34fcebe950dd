import type { RunControl } from '@graphmill/runtime'

/** What to measure on, and where the peers are. */
export interface BenchOptions extends RunControl {
  /** The path of the graphmill command's script. */
  command: string
  /** Default: the cores available. */
  threads?: number
  /** Generated graphs have up to 2^scale vertex ids. Default: each experiment's own. */
  scale?: number
  /** The edges drawn for each id, where an experiment does not choose that itself. Default: 16. */
  edgeFactor?: number
  /** A file or a store, to measure in place of generated graphs. */
  graph?: string
  /** The flags with which `graphmill import` reads that file. */
  readFlags?: string[]
  /** How often the rivals take turns. Default: 3. */
  turns?: number
  /** The cap for experiments about memory. Default: 256 MiB. */
  memoryBytes?: number
  /** The folder of the GAP Benchmark Suite's built programs. */
  gap?: string
  /** The folder of Ligra's built applications. */
  ligra?: string
  /** The folder in which GraphChi's examples were built. */
  graphchi?: string
  /** The folder in which GridGraph was built. */
  gridgraph?: string
  /** A Python that has igraph or NetworKit. Default: `python3`, or the system's. */
  python?: string
  /** A project that has graphology, and graphology-metrics or graphology-shortest-path. Default: the current folder. */
  graphology?: string
  /** The words that start an MPI job, without the number of ranks. */
  mpirun?: string[]
  scratch?: string
  /** A folder for `results.json` and `report.html`. */
  output?: string
}

export type Settings = BenchOptions &
  Required<Pick<BenchOptions, 'threads' | 'scale' | 'turns' | 'memoryBytes'>>
