import { packageBuild } from '../../tsup.base.js'

// The engines' definitions are plain data. Inlined, they save every command from loading six files.
export default { ...packageBuild('src/index.ts', 'src/internal.ts'), noExternal: [/\/definition$/] }
