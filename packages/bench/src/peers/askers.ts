// What answers questions about one place: graphmill's reader, graphology and NetworKit. Each has one thread.

import { dirname, join, resolve } from 'node:path'
import { type Lab, programPath } from '../lab.js'
import { graphologyModules, LARGE_HEAP } from './graphology.js'
import { pythonWith } from './python.js'

export type QuestionKind = 'neighbours' | 'hops' | 'weights'

/** Times are for one question. An answer is a digest of the neighbours, or a path's length. */
export type Timings = Partial<
  Record<QuestionKind, { seconds: number; firstSeconds: number; answers: (number | null)[] }>
>

/** Takes a file of questions. */
export type Asker = (file: string) => Promise<Timings>

const PROGRAM = 'ask-questions.mjs'
const MODULES = ['graphology', 'graphology-shortest-path']

/** A search object keeps its queues from one run to the next, so each pair needs its own. */
const NETWORKIT = `
import json, statistics, sys, time
import networkit as nk
nk.setLogLevel('ERROR')
given = json.load(open(sys.argv[1]))
graph = nk.graphio.EdgeListReader(' ', 0, continuous=True, directed=given['directed']).read(given['edges'])
graph.addNodes(given['vertices'] - graph.numberOfNodes())

def measure(Search, unreachable, pairs):
    def one_pass():
        answers, start = [], time.perf_counter()
        for source, target in pairs:
            search = Search(graph, source, target)
            search.run()
            search.getPath()
            answers.append(search.getDistance())
        return time.perf_counter() - start, [each if each < unreachable else None for each in answers]
    def repeat():
        seconds = []
        while len(seconds) < given['passes']['most'] and sum(seconds) < given['passes']['seconds']:
            seconds.append(one_pass()[0])
        return statistics.median(seconds)
    cold, answers = one_pass()
    repeat()
    return {'seconds': repeat() / len(pairs), 'firstSeconds': cold / len(pairs), 'answers': answers}

searches = {
    'hops': (nk.distance.BidirectionalBFS, given['vertices']),
    'weights': (nk.distance.BidirectionalDijkstra, sys.float_info.max),
}
asked = given['questions']
print(json.dumps({kind: measure(*searches[kind], asked[kind]['ranks']) for kind in searches if kind in asked}))
`

async function timingsOf(lab: Lab, command: string[]): Promise<Timings> {
  return JSON.parse((await lab.execute(command, { environment: { TMPDIR: lab.folder } })).output)
}

export function ourAsker(lab: Lab): Asker {
  const library = join(dirname(resolve(lab.options.command)), 'index.js')
  return (file) =>
    timingsOf(lab, [process.execPath, programPath(PROGRAM), 'graphmill', file, library])
}

export function graphologyAsker(lab: Lab): Asker | undefined {
  const modules = graphologyModules(lab, MODULES)
  return (
    modules &&
    ((file) =>
      timingsOf(lab, [
        process.execPath,
        LARGE_HEAP,
        programPath(PROGRAM),
        'graphology',
        file,
        ...modules,
      ]))
  )
}

export async function networkitAsker(lab: Lab): Promise<Asker | undefined> {
  const python = await pythonWith(lab, 'NetworKit')
  if (python === undefined) return undefined
  return (file) => timingsOf(lab, [python, '-c', NETWORKIT, file])
}
