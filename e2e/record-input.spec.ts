import { writeFile } from 'node:fs/promises';
import { exportFlows } from '../src/export';
import { expect, html, settled, sharedTest as test } from './support/plume';

// One intent is one step.

const form = (fields: string) => html(`<form action="/done" method="get">${fields}<button>Go</button></form>`);
const labelled = (label: string, attributes = '') =>
  `<label>${label} <input name="${label.toLowerCase()}" ${attributes}></label>`;

async function recordOn(plume, demo, page: string, more = {}) {
  demo.reset({ pages: { '/page': page, '/done': html('<h1>Done</h1>'), ...more } });
  return plume.record(`${demo.url}/page`);
}

test('typing, correcting, pasting and composing are one fill_in each', async ({ plume, demo }) => {
  const page = await recordOn(plume, demo, form(['Name', 'Note', 'City'].map((label) => labelled(label)).join('')));
  await page.getByLabel('Name').click();
  await page.keyboard.type('Adx');
  await page.keyboard.press('Backspace');
  await page.getByLabel('Name').click();
  await page.keyboard.press('End');
  await page.keyboard.type('a L');
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.press('ControlOrMeta+c');
  await page.keyboard.press('Tab');
  await page.keyboard.press('ControlOrMeta+v');
  await page.getByLabel('City').click();
  const session = await plume.context.newCDPSession(page);
  for (const text of ['と', 'とう', 'とうきょう'])
    await session.send('Input.imeSetComposition', { text, selectionStart: 1, selectionEnd: 1 });
  await session.send('Input.insertText', { text: '東京' });
  expect(await plume.sentences()).toEqual([
    'Visit /page',
    'Fill in "Name" with "Ada L"',
    'Fill in "Note" with "Ada L"',
    'Fill in "City" with "東京"',
  ]);
});

test('an input mask gives the value that it leaves, also when it swallows the key', async ({ plume, demo }) => {
  const masks = `<script>
    const [phone, code] = document.querySelectorAll('input');
    phone.addEventListener('input', () => (phone.value = phone.value.replace(/\\D/g, '').replace(/^(\\d{3})(?=\\d)/, '($1) ')));
    code.addEventListener('keydown', (event) => { event.preventDefault(); code.value += event.key.toUpperCase(); });
  </script>`;
  const page = await recordOn(plume, demo, form(labelled('Phone') + labelled('Plate') + masks));
  await page.getByLabel('Phone').pressSequentially('5551');
  await page.getByLabel('Plate').pressSequentially('ab1');
  await expect.poll(async () => (await plume.flow()).steps.at(-1)).toMatchObject({ value: 'AB1' });
  expect((await plume.sentences()).slice(1)).toEqual(['Fill in "Phone" with "(555) 1"', 'Fill in "Plate" with "AB1"']);
});

test("the browser's autofill, whose keydown has no key, fills each field once", async ({ plume, demo }) => {
  const fields = labelled('Name', 'autocomplete="cc-name"') + labelled('Number', 'autocomplete="cc-number"');
  const page = await recordOn(plume, demo, form(fields));
  const errors = [];
  page.on(
    'console',
    (message) => message.type() === 'error' && /Plume/.test(message.text()) && errors.push(message.text()),
  );
  await page.getByLabel('Name').click();
  const session = await plume.context.newCDPSession(page);
  const { result } = await session.send('Runtime.evaluate', { expression: 'document.querySelector("[name=number]")' });
  const { node } = await session.send('DOM.describeNode', { objectId: result.objectId });
  const card = { number: '4444333322221111', name: 'Ada L', expiryMonth: '01', expiryYear: '2040', cvc: '123' };
  await expect(async () => {
    await session.send('Autofill.trigger', { fieldId: node.backendNodeId, card });
    await expect(page.getByLabel('Name')).toHaveValue('Ada L', { timeout: 1000 });
  }).toPass();

  const { steps } = await plume.stop();
  expect(steps.slice(1).map((step) => step.value)).toEqual(['Ada L', { $secret: 'card_number' }]);
  expect(errors).toEqual([]);
});

test('date, range and colour inputs, and a select moved by keys', async ({ plume, demo }) => {
  const select =
    '<label for="s">Size</label><select id="s" name="size"><option value="s">S<option value="m">M<option value="l">L</select>';
  const fields = labelled('Day', 'type="date"') + labelled('Volume', 'type="range"') + labelled('Ink', 'type="color"');
  const page = await recordOn(plume, demo, form(fields + select));
  await page.getByLabel('Day').click({ position: { x: 8, y: 8 } });
  await page.keyboard.type('03032031');
  await page.getByLabel('Volume').focus();
  for (let presses = 0; presses < 3; presses++) await page.keyboard.press('ArrowRight');
  await page.getByLabel('Ink').focus();
  await page.keyboard.press('Shift');
  await page.getByLabel('Ink').fill('#336699');
  await page.getByLabel('Size').press('ArrowDown');
  await page.getByLabel('Size').press('ArrowDown');
  expect((await plume.sentences()).slice(1)).toEqual([
    'Fill in "Day" with "2031-03-03"',
    'Fill in "Volume" with "53"',
    'Fill in "Ink" with "#336699"',
    'Select "L" from "Size"',
  ]);
});

test('Enter without a blur keeps the value, and the page that follows is no visit', async ({ plume, demo }) => {
  const page = await recordOn(plume, demo, form(labelled('Query')));
  await page.getByLabel('Query').pressSequentially('ink');
  await page.keyboard.press('Enter');
  await page.getByText('Done').waitFor();
  await expect.poll(async () => (await plume.flow()).steps[2]?.lands?.path).toBe('/done?query=ink');
  const flow = await plume.stop();
  expect(flow.steps.map(({ type }) => type)).toEqual(['visit', 'fill_in', 'submit', 'assert_path']);
  expect(exportFlows([flow], {}).code).toContain('|> fill_in("Query", with: "ink")\n    |> submit()\n');
});

test('a label is its box, an icon is its button, and a click that does nothing is no step', async ({ plume, demo }) => {
  const page = await recordOn(
    plume,
    demo,
    html(`<h1>Title</h1><button type="button">Inert</button>
      <form action="/done"><input type="checkbox" id="a" name="a"><label for="a">Agree</label>
      <label><input type="radio" name="r" value="1" checked> One</label><label><input type="radio" name="r" value="2"> Two</label></form>
      <button onclick="more.hidden = false" aria-label="More"><svg width="20" height="20"><circle cx="10" cy="10" r="10"/></svg></button>
      <p id="more" hidden>More text</p>`),
  );
  for (const text of ['Title', 'Inert', 'Agree', 'Agree', 'One', 'Two']) await page.getByText(text).click();
  await page.locator('circle').click();
  expect((await plume.sentences()).slice(1)).toEqual([
    'Check "Agree"',
    'Uncheck "Agree"',
    'Choose "Two"',
    'Click button "More"',
  ]);
});

test('a same-origin iframe, an open shadow root and contenteditable are recorded', async ({ plume, demo }) => {
  const page = await recordOn(
    plume,
    demo,
    html(`<iframe id="inner" src="/inner"></iframe><x-card id="card"></x-card><div id="body" contenteditable aria-label="Body"></div>
      <script>card.attachShadow({mode: 'open'}).innerHTML = '<label>Nick <input name="nick"></label>'</script>`),
    { '/inner': form(labelled('Town')) },
  );
  await page.frameLocator('#inner').getByLabel('Town').fill('Oslo');
  await page.getByLabel('Nick').fill('ada');
  await page.getByLabel('Body').pressSequentially('Hi there');
  expect((await plume.stop()).steps.slice(1)).toMatchObject([
    { value: 'Oslo', target: { frames: ['#inner'], place: 'frame', css: "input[name='town']" } },
    { value: 'ada', target: { hosts: ['#card'], place: 'shadow' } },
    { value: 'Hi there', target: { css: '#body' }, field: { type: 'contenteditable' } },
  ]);
});

test('a debounced field keeps its last change, and a multiple select all its options', async ({ plume, demo }) => {
  const page = await plume.record(`${demo.url}/products/new`);
  await page.getByLabel('Description').pressSequentially('Small');
  for (const name of ['Gift', 'Sale']) await page.getByRole('option', { name }).click({ modifiers: ['ControlOrMeta'] });
  await settled(page);
  const steps = (await plume.stop()).steps.filter((step) => !step.suggested);
  expect(steps.slice(1)).toMatchObject([
    { value: 'Small', events: [{ type: 'change', name: 'validate', fields: { 'product[description]': 'Small' } }] },
    {
      options: [{ text: 'Gift' }, { text: 'Sale' }],
      events: [{ fields: { 'product[tags][]': expect.arrayContaining(['gift', 'sale']) } }],
    },
  ]);
});

test('key and blur bindings hold the events that they sent', async ({ plume, demo }) => {
  const page = await plume.record(`${demo.url}/notes`);
  await page.getByLabel('Heading').fill('Monday');
  await page.getByLabel('Tag').click();
  await page.keyboard.type('shop');
  await page.keyboard.press('Enter');
  await page.locator('#tags li').waitFor();
  const steps = (await plume.stop()).steps.filter((step) => !step.suggested);
  expect(steps.slice(1)).toMatchObject([
    { type: 'fill_in', value: 'Monday' },
    { type: 'blur', events: [{ name: 'set_heading', params: { value: 'Monday' } }] },
    { type: 'fill_in', value: 'shop' },
    { type: 'press', key: 'Enter', events: [{ name: 'add_tag', params: { value: 'shop' } }] },
  ]);
});

test('a confirmation is kept as refused or accepted', async ({ plume, demo }) => {
  demo.reset({ seeded: true, firstId: 700 });
  const page = await plume.record(`${demo.url}/products`);
  const remove = page.getByRole('row', { name: 'Paper kite' }).getByText('Delete');
  for (const answer of ['dismiss', 'accept']) {
    page.once('dialog', (dialog) => dialog[answer]());
    await remove.click();
  }
  await expect(remove).toHaveCount(0);
  const flow = await plume.stop();
  expect(flow.steps.filter((step) => !step.suggested).slice(1)).toMatchObject([
    { dialog: { accepted: false }, events: [] },
    { dialog: { accepted: true }, events: [{ name: 'delete', own: true }] },
  ]);
  const { code } = exportFlows([flow], {});
  expect(code).toContain('# - a record shown as "Paper kite" on /products');
  expect(code).toContain('refute_has("#products tr", text: "Paper kite")');
  expect(code).not.toMatch(/70\d/);
});

test('an upload keeps its file', async ({ plume, demo }, testInfo) => {
  const file = testInfo.outputPath('notes é.txt');
  await writeFile(file, 'ink');
  const page = await plume.record(`${demo.url}/upload`);
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.getByLabel('Attachments').click()]);
  await chooser.setFiles(file);
  await page.locator('#entries li').waitFor();
  const flow = await plume.stop();
  expect(flow.steps[1]).toMatchObject({
    type: 'upload',
    files: ['notes é.txt'],
    events: [{ type: 'change', own: true }],
  });
  expect(flow.files).toEqual({ 'notes é.txt': { type: 'text/plain', base64: btoa('ink') } });
});

test("a click that only a script's fetch answers is refused by PhoenixTest", async ({ plume, demo }) => {
  const page = await recordOn(plume, demo, html(`<button onclick="fetch('/done')">Sync</button>`));
  await page.getByText('Sync').click();
  await expect.poll(async () => (await plume.flow()).steps[1]?.events).toEqual([{ type: 'fetch', path: '/done' }]);
  expect(exportFlows([await plume.stop()], {}).refusals).toHaveLength(1);
});
