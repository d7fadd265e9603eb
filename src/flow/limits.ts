/** Bounds on what Plume reads, far above real use. Past one, Plume refuses before it does the work. */
export const MAX_FLOW_BYTES = 200 * 1024 * 1024;
export const MAX_STEPS = 50_000;
export const MAX_UPLOAD_BYTES = 25 * 1024 * 1024;
