import fc from 'fast-check';
import { expect, test } from 'vitest';
import { comparable } from '../testing/captures';
import { joinOfficialClient } from '../testing/official-client';
import { RandomDiffs } from '../testing/random-diffs';
import { Views } from './views';

const DIFFS = 40;
/** What the HTTP render left of the page before the join. */
const FIRST_RENDER = '<main></main><aside></aside><ul id="list" phx-update="stream"></ul>';
const message = (event, payload) => ({ joinRef: '1', ref: null, topic: 'lv:a', event, payload });
const componentIds = (html) => html.match(/data-phx-component="\d+"/g);

test("random diff sequences give the HTML that the official client's DOM has", async () => {
  const agrees = fc.asyncProperty(fc.noShrink(fc.nat()), async (seed) => {
    const server = new RandomDiffs(seed);
    const rendered = server.join();
    const client = await joinOfficialClient(FIRST_RENDER, rendered);
    let views = new Views();
    // This one is rendered only at the end, so its stream changes pile up and its caches stay cold.
    const lazy = new Views();
    for (const each of [views, lazy]) each.apply(message('phx_reply', { response: { rendered } }), 'received');

    for (let step = 0; step < DIFFS; step++) {
      const diff = server.next();
      client.push(diff);
      for (const each of [views, lazy]) expect(each.apply(message('diff', diff), 'received')).toBeUndefined();
      expect(comparable(views.html('lv:a')), JSON.stringify(diff)).toEqual(comparable(client.html()));
      expect(componentIds(views.html('lv:a', { components: true }))).toEqual(componentIds(client.html()));
      if (step % 10 > 0) continue;
      const [{ reply }] = views.rejoins();
      views = new Views();
      views.apply(JSON.parse(JSON.stringify(reply)), 'received');
    }
    expect(comparable(lazy.html('lv:a'))).toEqual(comparable(client.html()));
    client.close();
  });
  await fc.assert(agrees, { seed: 4, numRuns: 25 });
});
