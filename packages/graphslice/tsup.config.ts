import { packageBuild } from '../../tsup.base.js'

// tsup would inline an optional dependency, which then could not find its binary.
export default {
  ...packageBuild('src/index.ts', 'src/definition.ts', 'src/graphslice-tasks.ts'),
  external: ['koffi'],
}
