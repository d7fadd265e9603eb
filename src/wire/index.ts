export { Capture } from './capture';
export type { SocketEvent } from './events';
export { bytesOf, roundTrip, type Exchange } from './exchange';
export type { Finding } from './findings';
export { decodeFrame, type Decoded, type Direction, type Message } from './frame';
export { readHar } from './har-read';
export { writeHar } from './har-write';
export { WireError } from './limits';
export { Views } from './views';
