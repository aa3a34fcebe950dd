export { type AlgorithmName, CATALOGUE } from './catalogue.js'
export { checkOptions, createJob, exampleJobs } from './jobs.js'
export { tracePath } from './paths.js'
export { verify } from './verify.js'
