import type { Locator, Page } from '@playwright/test';
import { type Action, gauntletPath } from './cases';

/** Lands in the first segment of a date field. */
const FIELD_START = { x: 8, y: 8 };

/** Does what a person would. Every DOM event is trusted, unlike those of `selectOption` and `setInputFiles`. */
export async function perform(page: Page, action: Action): Promise<void> {
  const { on = 'html', value } = action;
  const element = page.locator(`css=${on}`);
  switch (action.do) {
    case 'click':
      return element.click();
    case 'check':
      return element.setChecked(value !== false);
    case 'press':
      return element.press(String(value));
    case 'accept-dialog':
      page.once('dialog', (dialog) => dialog.accept());
      return element.click();
    case 'dismiss-dialog':
      page.once('dialog', (dialog) => dialog.dismiss());
      return element.click();
    case 'back':
      return void (await page.goBack({ waitUntil: 'commit' }));
    case 'fill':
      await element.click();
      return element.fill(String(value));
    case 'type':
      await element.click({ position: FIELD_START });
      return page.keyboard.type(String(value));
    case 'select':
      return Array.isArray(value) ? selectMany(element, value) : selectOne(element, String(value));
    case 'upload':
      await element.focus();
      return upload(page, on, gauntletPath('test/fixtures', String(value)));
  }
}

async function selectMany(select: Locator, values: string[]) {
  for (const value of values) await select.locator(`option[value="${value}"]`).click({ modifiers: ['ControlOrMeta'] });
}

async function selectOne(select: Locator, value: string) {
  const distance = await select.evaluate(
    ({ options, selectedIndex }: HTMLSelectElement, wanted) =>
      [...options].findIndex((option) => option.value === wanted) - selectedIndex,
    value,
  );
  await select.focus();
  for (let left = Math.abs(distance); left > 0; left--) await select.press(distance > 0 ? 'ArrowDown' : 'ArrowUp');
}

async function upload(page: Page, selector: string, file: string) {
  const session = await page.context().newCDPSession(page);
  const expression = `document.querySelector(${JSON.stringify(selector)})`;
  const { result } = await session.send('Runtime.evaluate', { expression });
  await session.send('DOM.setFileInputFiles', { objectId: result.objectId, files: [file] });
  await session.detach();
}
