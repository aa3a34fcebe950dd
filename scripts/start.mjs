// `npm start -- ARGUMENTS`: builds the root package if need be, then becomes the graphmill command.
import { bundle } from './setup.mjs'

bundle()
// npm moves to the repository's root, but the user's paths start from where they typed them.
if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD)
await import('../dist/main.js')
