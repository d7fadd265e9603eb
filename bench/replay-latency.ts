// False failures and false passes, with 0 to 300 ms of seeded random latency on each page and frame. Needs dist/.
import { startDemo } from '../e2e/demo/server';
import { Plume } from '../e2e/support/plume';
import { recordCreation, underLatency } from '../e2e/support/replay';

const CASES = [
  { app: 'working', replays: 200, broken: [] },
  { app: 'save does nothing', replays: 20, broken: ['save'] },
];
/** A replay mostly waits, so several browsers share the work. */
const LANES = 4;

const lanes = [];
for (let lane = 0; lane < LANES; lane++) lanes.push({ plume: await Plume.launch(), demo: await startDemo() });
const flow = await recordCreation(lanes[0].plume, lanes[0].demo);

const rows = [];
for (const { app, replays, broken } of CASES) {
  const seeds = Array.from({ length: replays }, (_, index) => index + 1);
  const shareOf = (lane: number) => seeds.filter((seed) => seed % LANES === lane);
  const shares = lanes.map(({ plume, demo }, lane) => underLatency(plume, demo, flow, shareOf(lane), broken));
  const verdicts = (await Promise.all(shares)).flat();
  const wrong = verdicts.filter((each) => (broken.length > 0 ? each?.startsWith('passed') : each !== 'passed'));
  const passed = verdicts.filter((each) => each?.startsWith('passed')).length;
  rows.push({ app, steps: flow.steps.length, replays, passed, failed: replays - passed, wrong: wrong.length });
  for (const each of wrong) console.error(`${app}: ${each}`);
  if (wrong.length > 0) process.exitCode = 1;
}
console.table(rows);
await Promise.all(lanes.flatMap(({ plume, demo }) => [plume.browser.close(), demo.close()]));
