// GraphSlice's response time beside vertex-centric BSP: on threads, and over slow links.

import { MIB } from '@graphmill/runtime/internal'
import { figureOf, ratioBars, ratioOf } from '../figures.js'
import { type BenchGraph, generate, pagerankOn, searchFrom, sourcesOf } from '../graphs.js'
import { Hosts } from '../hosts.js'
import { computeSeconds, type Job, type Lab, type Measured } from '../lab.js'
import type { Table } from '../report.js'

export const BASELINE = '--strategy vertex-centric'
const MEGABITS = [1000, 250]
const RATIO = 'vertex-centric / separators'

async function jobsOn(lab: Lab, graph: BenchGraph): Promise<Job[]> {
  const [source] = await sourcesOf(lab, graph, 1)
  return [searchFrom(graph, source, 'sssp'), pagerankOn(graph)]
}

async function compare(lab: Lab, run: (flags: string) => Promise<Measured>) {
  const { separators, baseline } = await lab.takeTurns({
    separators: () => run(''),
    baseline: () => run(BASELINE),
  })
  const [ours, theirs] = [separators[0].network, baseline[0].network]
  return {
    'vertex-centric, s': figureOf(computeSeconds(baseline)),
    'separators, s': figureOf(computeSeconds(separators)),
    [RATIO]: ratioOf(computeSeconds(baseline), computeSeconds(separators)),
    'vertex-centric, messages': theirs.messages,
    'separators, messages': ours.messages,
    'vertex-centric, MiB': theirs.bytesSent / MIB,
    'separators, MiB': ours.bytesSent / MIB,
  }
}

export async function responseTimes(lab: Lab): Promise<Table[]> {
  const workers = Math.max(2, lab.options.threads)
  const graphs = []
  for (const smallerBy of [5, 3])
    graphs.push(await generate(lab, { smallerBy, weighted: true, undirected: true }))
  const rows = []
  for (const graph of graphs) {
    for (const job of await jobsOn(lab, graph)) {
      const figures = await compare(lab, (flags) => lab.run(job, `--workers ${workers} ${flags}`))
      rows.push({ graph: graph.name, algorithm: job.algorithm, ...figures })
    }
  }
  const onThreads = {
    title: `Response time with ${workers} workers on threads`,
    note: 'Times and traffic are those of all supersteps, without the slicing. PageRank has ten rounds.',
    rows,
    charts: [ratioBars(['graph', 'algorithm'], [RATIO])],
  }
  return [onThreads, await overLinks(lab, graphs[0], workers)]
}

async function overLinks(lab: Lab, graph: BenchGraph, count: number): Promise<Table> {
  const title = `Response time on ${graph.name}, with ${count} hosts on links of limited bandwidth`
  const skipped = (reason: string) => ({ title, rows: [{ links: 'not measured' }], note: reason })
  const [program] = lab.options.mpirun ?? []
  if (!program) return skipped('Pass --mpirun, and run as root on Linux.')
  const jobs = await jobsOn(lab, graph)
  const outcome = await Hosts.with(lab, count, async (hosts) => {
    const onHosts = {
      launcher: await hosts.launcher(program),
      threads: 1,
      more: ['--transport', 'mpi'],
    }
    const rows = []
    for (const megabits of MEGABITS) {
      await hosts.limitTo(megabits)
      for (const job of jobs) {
        const figures = await compare(lab, (flags) => lab.run(job, flags, onHosts))
        rows.push({ links: `${megabits} Mbit/s`, algorithm: job.algorithm, ...figures })
      }
    }
    return rows
  })
  if (typeof outcome === 'string')
    return skipped(
      `The hosts are network namespaces. Those take root on Linux, util-linux, iproute2, and a kernel with veth, bridge and tbf. What failed: ${outcome}`,
    )
  return {
    title,
    note: 'The hosts are network namespaces of this machine, with one rank of MPI each. Their links add no delay.',
    rows: outcome,
    charts: [ratioBars(['links', 'algorithm'], [RATIO])],
  }
}
