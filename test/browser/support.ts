/** What the browser tests share: a server, a browser, and a small made-up room. */
import { join } from 'node:path';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { bell } from '../../dsp/signal/biquad.ts';
import { designPreset } from '../../plugin/design-preset.ts';
import { encodePreset } from '../../plugin/preset/preset.ts';
import { saveWav } from '../support/cli.ts';
import { scratchFolders } from '../support/folders.ts';
import { cabinet, RATE, responseOf, setOf } from '../support/loudspeakers.ts';
import { launchShell, newEditor, startServer } from './editor.ts';

export const TAPS = 4096;

/** Each side has a resonance of its own, and each seat differs a little. */
export const ROOM = Object.fromEntries(
  Object.entries({ L: 300, R: 700 }).map(([name, hz]) => [
    name,
    [0, 1, 2].map((seat) =>
      responseOf([...cabinet(60), bell(hz, 2, 8, RATE), bell(3000 + 900 * seat, 4, 1.5, RATE)], {
        length: 3000,
        gain: 0.5,
      }),
    ),
  ]),
);

export function saveRoom(folder) {
  for (const [name, responses] of Object.entries(ROOM)) {
    responses.forEach((response, i) => saveWav(join(folder, `${name} ${i + 1}.wav`), [response]));
  }
  return folder;
}

export function roomPreset(name = 'Small room', settings = {}) {
  const request = { name, methods: ['minimum', 'mixed'], settings: { taps: TAPS, ...settings } };
  return encodePreset(designPreset(setOf(ROOM), request).preset);
}

/** Passes axe, and nothing spills out sideways. */
export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate('axe.run()');
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual(
    [],
  );
  const spilling = await page.evaluate(() =>
    [...globalThis.document.querySelectorAll('html, header, footer, .toolbar, .scroll')]
      .filter((element) => element.scrollWidth > element.clientWidth)
      .map((element) => element.className || element.tagName),
  );
  expect(spilling).toEqual([]);
}

/** Call at the top of a test file. An editor is closed after its test, and must have no faults. */
export function editorFixture() {
  const scratch = scratchFolders();
  const userFolder = scratch();
  let server, browser;
  beforeAll(async () => {
    [server, browser] = await Promise.all([startServer(userFolder), launchShell()]);
  });
  afterAll(async () => {
    server?.stop();
    await browser?.close();
  });
  async function start(options) {
    const editor = await newEditor(browser, server.address, options);
    onTestFinished(async () => {
      await editor.close();
      expect(editor.faults).toEqual([]);
    });
    return editor;
  }
  return { scratch, userFolder, start };
}
