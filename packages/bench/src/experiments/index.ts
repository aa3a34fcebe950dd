import type { Lab } from '../lab.js'
import type { Table } from '../report.js'
import { algorithms } from './algorithms.js'
import { bishard } from './bishard.js'
import { catalogue } from './catalogue.js'
import { codecs } from './codecs.js'
import { deep } from './deep.js'
import { disk } from './disk.js'
import { engines } from './engines.js'
import { estimates } from './estimates.js'
import { graphslice } from './graphslice.js'
import { imports } from './import.js'
import { kernels } from './kernels.js'
import { large } from './large.js'
import { mining } from './mining.js'
import { parts } from './parts.js'
import { portable } from './portable.js'
import { programs } from './programs.js'
import { questions } from './questions.js'
import { scaling } from './scaling.js'
import { sortReduce } from './sort-reduce.js'
import { text } from './text.js'
import { traversals } from './traversals.js'
import { update } from './update.js'
import { vpart } from './vpart.js'

export interface Experiment {
  description: string
  run(lab: Lab): Promise<Table[]>
  scale: number
  /** Whether it can measure the user's own graph. */
  takesGraph: boolean
}

const onAnyGraph = (run: Experiment['run'], scale: number, description: string) => ({
  run,
  scale,
  description,
  takesGraph: true,
})
const onItsOwn = (run: Experiment['run'], scale: number, description: string) => ({
  run,
  scale,
  description,
  takesGraph: false,
})

/** Each experiment by its name, with its description and default scale. */
export const EXPERIMENTS = {
  text: onAnyGraph(text, 22, 'the whole command on a text file, beside GAP and graphology'),
  engines: onAnyGraph(engines, 19, 'the five engines side by side'),
  kernels: onAnyGraph(kernels, 22, 'ligra beside GAP and Ligra'),
  catalogue: onAnyGraph(catalogue, 20, 'further algorithms beside Ligra and igraph'),
  algorithms: onAnyGraph(algorithms, 18, 'centralities and more beside igraph and NetworKit'),
  codecs: onAnyGraph(codecs, 20, 'space and time by codec, threads and vertex order'),
  traversals: onAnyGraph(traversals, 22, 'sparse, dense and hybrid edgeMap'),
  programs: onAnyGraph(programs, 22, "users' modules beside the built-ins"),
  questions: onAnyGraph(questions, 22, 'neighbours and paths beside graphology and NetworKit'),
  portable: onAnyGraph(
    portable,
    22,
    'portable programs beside the kernels, in memory and from disk',
  ),
  bishard: onAnyGraph(
    bishard,
    20,
    'an update function on bishard beside psw, by intervals and by threads',
  ),
  disk: onItsOwn(disk, 22, 'psw and bishard under a cap, beside GraphChi'),
  vpart: onItsOwn(vpart, 22, 'by partitions, beside GridGraph and the speed of the disk'),
  'sort-reduce': onItsOwn(sortReduce, 22, "vpart beside its paper's baseline, by edge factor"),
  deep: onItsOwn(deep, 20, 'a grid and a long path on each engine'),
  graphslice: onItsOwn(graphslice, 22, 'traffic and response time beside vertex-centric BSP'),
  mining: onItsOwn(mining, 20, 'triangles, lcc and cf on each engine'),
  scaling: onItsOwn(scaling, 22, 'by threads, graph size and memory budget'),
  large: onItsOwn(large, 25, 'half a billion edges from text to result'),
  import: onItsOwn(imports, 22, 'time and memory by input'),
  parts: onItsOwn(parts, 22, 'a part of a store beside its import, and conditions'),
  update: onItsOwn(update, 22, 'small updates, and updates at a hub, beside the import'),
  estimates: onItsOwn(estimates, 22, 'estimates of memory beside the peaks'),
} satisfies Record<string, Experiment>

/** The name of an experiment. */
export type ExperimentName = keyof typeof EXPERIMENTS
