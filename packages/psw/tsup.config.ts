import { packageBuild } from '../../tsup.base.js'

export default packageBuild(
  'src/index.ts',
  'src/definition.ts',
  'src/psw-tasks.ts',
  'src/former-triangles.ts',
)
