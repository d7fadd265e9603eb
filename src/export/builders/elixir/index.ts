export * from './literals';
export * from './syntax';
export { printElixir } from './layout';
