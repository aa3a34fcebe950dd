export { cutIntervals, type Partitioning } from './shards/intervals.js'
