// One MPI job for the whole conformance suite. Rank 0 prints how each case ended.

import { createJob, exampleJobs, verify } from '@graphmill/algorithms'
import { conformanceCases } from '@graphmill/engine/conformance'
import { graphslice, joinMpi } from '@graphmill/graphslice'
import { Team } from '@graphmill/runtime'

const world = await joinMpi()
if (world.rank > 0) await world.serve()
else {
  const settings = {
    team: new Team({ threads: 1 }),
    transport: 'mpi',
    durable: false,
    degreeThreshold: 3,
  }
  const subject = {
    engine: graphslice,
    settings,
    createJob,
    exampleJobs,
    verify,
    ...JSON.parse(process.argv[2]),
  }
  const outcomes = {}
  for (const { name, skipped, run } of conformanceCases(subject))
    if (!skipped) outcomes[name] = await run().then(() => 'passed', String)
  process.stdout.write(JSON.stringify(outcomes))
  world.close()
}
