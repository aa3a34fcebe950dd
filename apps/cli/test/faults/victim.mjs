// A process that is killed at the k-th operation of a scenario.

import { withFault } from './faulty-files.mjs'
import { SCENARIOS } from './scenarios.mjs'

const [folder, scenario, k] = process.argv.slice(2)
const { error } = await withFault(folder, 'kill', Number(k), () => SCENARIOS[scenario].work(folder))
if (error) throw error
