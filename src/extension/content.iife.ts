// Runs in the extension's own world of every frame that Plume may record, before the page's scripts. It is kept small:
// the recorder and the player are in engine.iife.ts.
import { residentOfPage } from './page/resident';

residentOfPage();
