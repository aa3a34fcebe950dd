// The module that threads load, as they would a user's, to finish a count of the first release.

export { triangles as psw } from './former-triangles/program.js'
