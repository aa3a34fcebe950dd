import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { conformanceCases } from '@graphmill/engine/conformance'
import { graphslice } from '@graphmill/graphslice'
import { beforeAll, describe, expect, test } from 'vitest'
import { LAUNCHERS } from './launchers.js'

const isThorough = process.env.GRAPHMILL_TEST_THOROUGH
const data = process.env.GRAPHMILL_TEST_DATA
const SCRIPT = fileURLToPath(new URL('./conformance-ranks.mjs', import.meta.url))

for (const [index, { family, isSkipped, locally }] of LAUNCHERS.entries()) {
  // The command's tests run under every launcher.
  describe.skipIf(isSkipped || (index > 0 && !isThorough))(
    `graphslice on 3 ranks of ${family}`,
    () => {
      const given = {
        seeds: [index, 3 - index],
        thinning: isThorough ? 1 : 8,
        graphalytics: isThorough && data && join(data, 'graphalytics'),
      }
      let outcomes = {}
      beforeAll(async () => {
        const [program, ...args] = [...locally(3), process.execPath, SCRIPT, JSON.stringify(given)]
        outcomes = JSON.parse(
          (await promisify(execFile)(program, args, { timeout: 170_000 })).stdout,
        )
      })
      for (const { name, skipped } of conformanceCases({ ...given, engine: graphslice }))
        test.skipIf(skipped)(name, () => expect(outcomes[name]).toBe('passed'))
    },
  )
}
