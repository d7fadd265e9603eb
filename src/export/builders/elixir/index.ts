export * from './literals';
export * from './syntax';
export { printElixir } from './layout';
export { oneLine } from './one-line';
