// Runs a portable vertex program on edgeReduce and edgeMap.

import { listsAlong } from '@graphmill/algorithms/internal'
import type { Direction } from '@graphmill/engine/internal'
import { ModeCounter, type PortableTraits, type Rules } from '@graphmill/engine/internal'
import { Arena, specialise } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { StoredLists } from '../codecs/stored-lists.js'
import { vertexFilter, vertexMap, vertexSum } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { arrayOf, built, type Made, perThread, perVertex, together, when } from '../graph/arrays.js'
import type { Shape } from '../graph/graph-data.js'
import { readersAlong } from '../graph/neighbours.js'
import { edgeReduce } from '../reduction/edge-reduce.js'
import { edgeMap, FRONTIERS } from '../traversal/edge-map.js'
import { traverse } from '../traversal/traverse.js'
import { type Declaration, type ProgramInput, type ProgramOutput, withArrays } from './kernel.js'
import { type PortableState, portableSteps } from './portable-steps.js'
import { LigraVertex } from './portable-vertex.js'

function modeCounting(direction: Direction) {
  const mostMessages = ({ info }: Shape) =>
    listsAlong(direction, info.directed, true).reduce(
      (sum, list) => sum + info.degrees[list].max,
      0,
    )
  const memory = arrayOf(Uint8Array, (shape) => ModeCounter.bytesFor(mostMessages(shape)))
  return built(
    { readers: readersAlong(direction, true), memory: perThread(memory) },
    ({ shape }, { readers, memory }) => ({
      readers,
      counter: new ModeCounter(new Arena(memory.buffer), mostMessages(shape)),
    }),
  )
}

const arraysFor = ({ direction, everyRound, isAsynchronous, isMode }: PortableTraits) => ({
  values: perVertex(Float64Array),
  sent: perVertex(Float64Array),
  previous: perVertex(Float64Array),
  outWeights: when(({ isWeighted }) => isWeighted, perVertex(Float64Array)),
  inbox: when(() => !everyRound && !isAsynchronous, perVertex(Float64Array, Number.NaN)),
  frontiers: when(() => !everyRound, FRONTIERS),
  mode: when(() => isMode, modeCounting(direction)),
})

/** The calling thread has only a program's traits. */
export function portableDeclaration({ directed }: GraphInfo, traits: PortableTraits): Declaration {
  const [list, other] = listsAlong(traits.direction, directed, true)
  const passes = traits.everyRound && !traits.isMode && !other ? { list } : undefined
  return { weights: true, ranks: true, passes, run: together(arraysFor(traits)) }
}

/** `weighted` is the out-lists with their weights. */
export const portableProgram = (rules: Rules, weighted: StoredLists) =>
  withArrays(arraysFor(rules.traits), (input: ProgramInput, arrays) =>
    runRules(input, arrays, rules, weighted),
  )

function runRules(
  { graph, sources }: ProgramInput,
  arrays: Made<typeof arraysFor>,
  rules: Rules,
  weighted: StoredLists,
): ProgramOutput {
  const { thread } = graph
  const { run, traits } = rules
  const { direction } = traits
  const all = VertexSubset.all(graph)
  const state = {
    ...arrays,
    graph,
    rules,
    vertex: new LigraVertex(graph, weighted, sources, arrays.outWeights),
    forward: graph.lists(direction),
    backward: graph.lists(direction, true),
  }
  const { values, inbox } = arrays
  const steps = specialise(portableSteps, ...rules.hooks)(state)
  const terms = rules.aggregates.map(([, term]) => specialise(termOf, term)(term, state))
  const sumAggregates = () => {
    for (const [index, [name]] of rules.aggregates.entries())
      run.totals[name] = vertexSum(graph, all, terms[index])
  }

  vertexMap(graph, all, steps.init)
  sumAggregates()
  if (rules.everyRound) {
    for (let changes = 1; !rules.isOver(changes > 0); sumAggregates()) {
      graph.progress(run.round++, rules.rounds < Infinity ? rules.rounds : undefined)
      vertexMap(graph, all, steps.send)
      changes = traits.isMode
        ? vertexSum(graph, all, steps.elect)
        : edgeReduce(graph, steps.reducer, { direction })
    }
  } else if (inbox === null) {
    run.round = traverse(graph, vertexFilter(graph, all, steps.startsActive), steps.relax, {
      direction,
    }).rounds
  } else {
    const { deliver, consume } = steps.withInbox(inbox)
    for (
      let active = vertexFilter(graph, all, steps.startsActive);
      !rules.isOver(!active.isEmpty);
      sumAggregates()
    ) {
      graph.progress(run.round++)
      if (traits.hasAggregates) vertexMap(graph, all, steps.remember)
      vertexMap(graph, active, steps.send)
      const heard = edgeMap(graph, active, deliver, { direction })
      active = vertexFilter(graph, heard, consume)
      heard.release()
    }
  }

  if (rules.result) vertexMap(graph, all, steps.finish)
  const counters = new Uint32Array(state.sent.buffer, state.sent.byteOffset)
  const summary = thread.broadcast(() =>
    rules.summarise(graph.vertices, (visit) => visit(values), counters),
  )
  return { values, summary, iterations: run.round, ...rules.presentation }
}

/** Copied by `specialise`. */
function termOf(term: Rules['aggregates'][number][1], { values, previous, vertex }: PortableState) {
  return (number: number) => term(values[number], vertex.at(number), previous[number])
}
