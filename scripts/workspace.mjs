// The root's npm scripts. Each sets up what it needs first.
import { build, install, run, turbo } from './setup.mjs'

const [task, ...args] = process.argv.slice(2)

const tasks = {
  build,
  test() {
    build()
    run('vitest', ['run', ...args])
  },
  lint() {
    install()
    run('biome', ['check', '--error-on-warnings', ...args])
  },
  format() {
    install()
    run('biome', ['check', '--write', ...args])
  },
  typecheck() {
    install()
    turbo('typecheck')
  },
}

tasks[task]()
