export { directoryFiles } from './directory-files';
export type { ProjectFiles } from './files';
export { type Project, readProject } from './read-project';
export * from './save';
