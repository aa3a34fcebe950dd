import { packageBuild } from '../../tsup.base.js'

export default packageBuild(
  'src/index.ts',
  'src/internal.ts',
  'src/graph-io-tasks.ts',
  'src/part-tasks.ts',
  'src/row-tasks.ts',
  'src/unpack-tasks.ts',
)
