// What a portable program with named values means, on plain objects.

import type { Phase, RecordProgram } from '../programs/record-program.js'
import { edgesOf, FOLDS, type PlainGraph, verticesOf } from './reference-run.js'

// biome-ignore lint/suspicious/noExplicitAny: it stands for whatever a program's hooks take and give
type Any = any

const FIRST = { real: 0, integer: 0, vertex: -1, boolean: false, set: 0n }
const sizeOf = (set: bigint) => set.toString(2).replaceAll('0', '').length

function combined(combiner: Any, identity: number, messages: Any[]) {
  if (combiner === 'union') return messages.reduce((a, b) => a | b, 0n)
  if (typeof combiner === 'function') return messages.reduce((a, b) => combiner(a, b), identity)
  return FOLDS[combiner](messages, Number.NaN)
}

/** Returns each column by its name. */
export function referenceRecordRun(
  program: RecordProgram,
  graph: PlainGraph,
): Record<string, number[]> {
  const names = Object.keys(program.values)
  const blank = Object.fromEntries(names.map((name) => [name, FIRST[program.values[name]]]))
  const staying = new Set<number>()
  const vertices: Any[] = verticesOf(graph).map((vertex) => ({
    ...vertex,
    ...blank,
    stayActive: () => staying.add(vertex.rank),
  }))
  const phases: Record<string, Partial<Phase>> = program.phases ?? {
    '': { ...program, rounds: undefined },
  }
  const run: Any = {
    round: 0,
    totals: {},
    phase: Object.keys(phases)[0],
    variables: { ...program.variables },
    sizeOf,
  }
  let previous = vertices

  function takeTotals(): void {
    for (const [name, given] of Object.entries<Any>(program.aggregates ?? {})) {
      const [[reduction, term]] = Object.entries<Any>(
        typeof given === 'function' ? { sum: given } : given,
      )
      run.totals[name] = FOLDS[reduction](
        vertices.map((vertex, i) => term(vertex, previous[i], run)),
        0,
      )
    }
  }

  /** Returns which vertices are active after it. */
  function round(phase: Any, active: boolean[]): boolean[] {
    const hasParts = typeof phase.combine === 'object'
    const parts = hasParts ? Object.keys(phase.combine) : phase.combine ? [''] : []
    const partOf = (setting: Any, part: string) => (hasParts ? setting?.[part] : setting)
    const heard = vertices.map(() => parts.map((): Any[] => []))
    const view = phase.direction ?? program.direction ?? 'out'
    for (const [source, target, weight] of edgesOf(
      graph,
      view,
      phase.selfLoops ?? program.selfLoops,
    )) {
      for (const [index, part] of active[source] ? parts.entries() : []) {
        const sent = partOf(phase.send(vertices[source], run), part) ?? null
        if (sent !== null && sent !== 0n)
          heard[target][index].push(partOf(phase.along, part)?.(sent, weight) ?? sent)
      }
    }
    previous = vertices.map((vertex) => ({ ...vertex }))
    staying.clear()
    return vertices.map((vertex, i) => {
      if (!active[i] && heard[i].flat().length === 0) return false
      const message = Object.fromEntries(
        parts.map((part, index) => [
          part,
          combined(partOf(phase.combine, part), partOf(phase.identity, part), heard[i][index]),
        ]),
      )
      phase.apply(vertex, hasParts ? message : message[''], run)
      return staying.has(i) || names.some((name) => vertex[name] !== previous[i][name])
    })
  }

  for (const vertex of vertices) program.init?.(vertex, {})
  takeTotals()
  for (; run.phase !== null; run.phase = program.next?.(run) ?? null) {
    const phase = phases[run.phase]
    run.phaseRound = 1
    for (
      let active = vertices.map((vertex) => phase.startsActive?.(vertex, run) ?? true);
      ;
      run.phaseRound++
    ) {
      run.round++
      active = round(phase, active)
      const isLast =
        run.phaseRound === phase.rounds ||
        !(active.includes(true) || (phase.everyRound && phase.rounds))
      if (isLast || !program.phases) takeTotals()
      if (isLast || program.halt?.(run)) break
      if (phase.everyRound) active.fill(true)
    }
  }
  for (const vertex of vertices) program.finish?.(vertex, run)
  const shown = (value: Any) => (typeof value === 'bigint' ? sizeOf(value) : Number(value))
  return Object.fromEntries(
    (program.columns ?? names).map((name) => [name, vertices.map((vertex) => shown(vertex[name]))]),
  )
}
