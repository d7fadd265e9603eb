export type { Entered } from './scene';
