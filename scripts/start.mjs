// `npm start -- ARGUMENTS`: sets the workspace up if need be, then becomes the graphmill command.
import { build } from './setup.mjs'

build()
// npm moves to the repository's root, but the user's paths start from where they typed them.
if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD)
await import('../apps/cli/dist/main.js')
